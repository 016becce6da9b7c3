"""The route that gives a browser the frames of the slider in hand, with no run of the page."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor

from starlette.responses import Response

from poicore.sandbox.sliders import Slider
from poicore.ui import state
from poicore.ui.frame_renderer import FrameRenderer
from poicore.ui.live import precompute
from poicore.ui.server.json_middleware import Body, RefusedError
from poicore.ui.view import View

# A longer queue would solve no more sliders, and each too late for its drag.
MAX_QUEUE_SECONDS = 0.1
_solver_thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="frames")


async def answer_frames(body: Body) -> Response:
    """Answer `api/frames` with one slider's frames, or raise RefusedError to say why not.

    The body has the `visit`'s token, the `page`'s fingerprint and the `slider`'s key. Given
    `with_details` the frames cover the whole page, and not only its first screen.
    """
    visit = state.visits_by_token.get(body.text("visit"))
    if visit is None or visit.renderer is None:
        raise RefusedError(404, "that visit has ended")
    # Each is read once, since a run of the page may change the visit meanwhile.
    draft = visit.draft
    view = visit.view
    renderer = visit.renderer
    if body.text("page") != precompute.page_fingerprint(draft, view, renderer):
        raise RefusedError(409, "the page has changed since", retry=True)
    slider = view.find_slider(draft, body.text("slider"))
    if slider is None:
        raise RefusedError(404, "this scenario has no such slider")

    with_details = body.fields.get("with_details") is True
    frames = precompute.cached_frames(slider, view, renderer, with_details)
    if frames is None:
        if visit.slow_to_solve:
            raise RefusedError(409, "this game is too slow to solve ahead")
        frames = await _solve_in_thread(slider, view, renderer, with_details)
    if frames is None:
        raise RefusedError(429, "the server is busy", retry=True)
    headers = {"Content-Encoding": "gzip"}
    return Response(frames.reply, headers=headers, media_type="application/json")


async def _solve_in_thread(
    slider: Slider, view: View, renderer: FrameRenderer, with_details: bool
) -> precompute.SliderFrames | None:
    """Make a slider's frames off the event loop. None if the queue or the server is too busy."""
    deadline = time.monotonic() + MAX_QUEUE_SECONDS

    def solve_unless_late() -> precompute.SliderFrames | None:
        if time.monotonic() >= deadline:
            return None
        return precompute.frames_for(slider, view, renderer, with_details=with_details)

    return await asyncio.wrap_future(_solver_thread.submit(solve_unless_late))
