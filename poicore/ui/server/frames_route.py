"""The route that sends a browser the frames of a slider that is being dragged.

A frame is what the page shows at one position of the slider. The page's script does not run.
"""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor

from starlette.responses import Response

from poicore.ui.live import drag, shared_frames
from poicore.ui.live.shared_frames import FrameJob, SliderFrames
from poicore.ui.server.json_middleware import Body, RefusedError

# A request that waits longer is refused, because its frames would come too late for the drag.
MAX_QUEUE_SECONDS = 0.3
_solver_thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="frames")


async def answer_frames(body: Body) -> Response:
    """Answer `api/frames` with one slider's frames, or raise RefusedError to say why not.

    The body has the `visit`'s token, the `page`'s fingerprint and the `slider`'s key. Given
    `with_details` the frames cover the whole page, and not only its first screen.
    """
    page = drag.pages_by_visit.get(body.text("visit"))
    if page is None:
        raise RefusedError(404, "the server no longer knows this page, so reload it")
    if body.text("page") != page.fingerprint:
        raise RefusedError(409, "the page has changed since this request was sent", retry=True)
    job = page.find_job(body.text("slider"))
    if job is None:
        raise RefusedError(404, "this scenario has no such slider")

    with_details = body.fields.get("with_details") is True
    frames = shared_frames.cached_frames(job, with_details)
    if frames is None:
        if page.is_slow:
            raise RefusedError(409, "this game takes too long to solve during a drag")
        frames = await _solve_in_thread(job, with_details)
    if frames is None:
        raise RefusedError(429, "the server is busy", retry=True)
    headers = {"Content-Encoding": "gzip"}
    return Response(frames.reply, headers=headers, media_type="application/json")


async def _solve_in_thread(job: FrameJob, with_details: bool) -> SliderFrames | None:
    """Make a slider's frames off the event loop. None if the queue or the server is too busy."""
    deadline = time.monotonic() + MAX_QUEUE_SECONDS

    def solve_unless_late() -> SliderFrames | None:
        if time.monotonic() >= deadline:
            return None
        return shared_frames.frames_for(job, with_details=with_details)

    return await asyncio.wrap_future(_solver_thread.submit(solve_unless_late))
