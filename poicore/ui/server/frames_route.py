"""The route that gives a browser the frames of the slider in hand, with no run of the page."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor

from starlette.responses import Response

from poicore.ui import state
from poicore.ui.live import precompute
from poicore.ui.server.json_routes import Body, RefusedError

# Seconds in the queue. A longer queue solves no more sliders, and each too late for its drag.
PATIENCE = 0.1
_solver = ThreadPoolExecutor(1, "frames")


async def frames(body: Body) -> Response:
    visit = state.visits.get(body.text("visit"))
    if visit is None or visit.renderer is None:
        raise RefusedError(404, "that visit has ended")
    draft = visit.draft
    view = visit.view
    renderer = visit.renderer
    if body.text("page") != precompute.fingerprint(draft, view, renderer):
        raise RefusedError(409, "the page has changed since", retry=True)
    slider = view.find_slider(draft, body.text("slider"))
    if slider is None:
        raise RefusedError(404, "this scenario has no such slider")

    whole = body.fields.get("whole") is True
    solved = precompute.cached_frames(slider, view, renderer, whole)
    if solved is None and visit.slow_to_solve:
        raise RefusedError(409, "this game is too slow to solve ahead")
    deadline = time.monotonic() + PATIENCE

    def solve_if_still_wanted() -> precompute.SliderFrames | None:
        return (
            precompute.frames_for(slider, view, renderer, whole=whole)
            if time.monotonic() < deadline
            else None
        )

    if solved is None:
        solved = await asyncio.wrap_future(_solver.submit(solve_if_still_wanted))
    if solved is None:
        raise RefusedError(429, "the server is busy", retry=True)
    headers = {"Content-Encoding": "gzip"}
    return Response(solved.reply, headers=headers, media_type="application/json")
