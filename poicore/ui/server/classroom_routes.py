"""The routes of a class: a phone's turn, its tap and its seat, and the projector's count."""

from collections.abc import Callable
from functools import partial

from starlette.responses import JSONResponse, Response

from poicore.classroom.names import tidy_code
from poicore.classroom.store import Store
from poicore.classroom.student import Student, Turn, WrongCodeError
from poicore.classroom.teacher import Teacher
from poicore.ui.classroom.attendance import attendance_reply
from poicore.ui.play.screen import screen
from poicore.ui.server.json_routes import Body, RefusedError
from poicore.ui.server.long_polling import HeldRequests
from poicore.ui.server.rate_limit import GuessLimiter
from poicore.ui.server.store_queue import StoreQueue

LONGEST_DEVICE = 2000  # characters


class ClassroomRoutes:
    """Each public method answers the route of its name under `api/`."""

    def __init__(self) -> None:
        self.queue = StoreQueue()
        self.waiting = HeldRequests(self.queue)
        self.guesses = GuessLimiter()

    async def turn(self, body: Body) -> Response:
        student = self._student(body)
        seen = body.fields.get("seen")
        if isinstance(seen, list | dict):
            raise RefusedError(400, "the field 'seen' must be a version that this route gave")

        try:
            turn = await self.queue.run(lambda store: student(store).turn_if_seated())
        except WrongCodeError:
            await self.guesses.admit(body.sender, wrong=True)
            raise
        if turn is None:
            await self.guesses.admit(body.sender, wrong=False)
            turn = await self.queue.run(lambda store: student(store).turn(), writing=True)
        if turn.version == seen and await self.waiting.wait_for_news(turn, body.fields.get("tab")):
            turn = await self.queue.run(lambda store: student(store).turn_if_seated()) or turn
        return _reply(turn)

    async def choose(self, body: Body) -> Response:
        student = self._student(body)
        round = body.whole_number("round")
        path = body.whole_number("path")
        seat = await self.queue.run(lambda store: student(store).choose(round, path), writing=True)
        self.waiting.tell_seat(_room_code(body), seat.number, body.fields.get("tab"))
        return JSONResponse({"round": round, "choice": path})

    async def take_back(self, body: Body) -> Response:
        student = self._student(body)
        code = tidy_code(body.text("seat_code"))
        # Counted as wrong beforehand, since a right guess cannot be refused afterwards.
        await self.guesses.admit(body.sender, wrong=True)
        turn = await self.queue.run(lambda store: student(store).take_seat_back(code), writing=True)
        return _reply(turn)

    async def attendance(self, body: Body) -> Response:
        self.waiting.start_watching()
        key = body.text("key")
        reply = await self.queue.run(lambda store: attendance_reply(Teacher(store, key)))
        return JSONResponse(reply)

    def _student(self, body: Body) -> Callable[[Store], Student]:
        self.waiting.start_watching()
        return partial(Student, code=_room_code(body), device=body.text("device", LONGEST_DEVICE))


def _room_code(body: Body) -> str:
    return tidy_code(body.text("room"))


def _reply(turn: Turn) -> Response:
    return JSONResponse(screen(turn))
