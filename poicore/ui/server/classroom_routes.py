"""The routes of a class: a phone's turn, its taps and its seat, and the projector's counts."""

from collections.abc import Callable
from functools import partial

from starlette.responses import JSONResponse, Response

from poicore.classroom.codes import tidy_code
from poicore.classroom.room import Seat
from poicore.classroom.store import Store
from poicore.classroom.student import Student, WrongCodeError
from poicore.classroom.teacher import Teacher
from poicore.ui.classroom.attendance import attendance_reply
from poicore.ui.play.screen import screen
from poicore.ui.questions.poll import count_reply
from poicore.ui.server.json_middleware import Body, RefusedError, RouteHandler
from poicore.ui.server.long_polling import HeldRequests
from poicore.ui.server.rate_limit import GuessLimiter
from poicore.ui.server.store_queue import StoreQueue

MAX_DEVICE_LENGTH = 2000  # characters in a phone's secret


class ClassroomRoutes:
    """What answers the routes of a class."""

    def __init__(self) -> None:
        self.queue = StoreQueue()
        self.held_requests = HeldRequests(self.queue)
        self.limiter = GuessLimiter()

    def handlers(self) -> dict[str, RouteHandler]:
        """Each route's handler, by the route's name under `api/`."""
        return {
            "turn": self.turn,
            "choose": self.choose,
            "answer": self.answer,
            "take-back": self.take_back,
            "attendance": self.attendance,
            "votes": self.votes,
        }

    async def turn(self, body: Body) -> Response:
        """Reply with a phone's screen, first seating the phone if it is new.

        If the phone has `seen` this version already, the reply waits until there is news.
        """
        self.held_requests.start_watching()
        student_in = _student_factory(body)
        seen_version = body.fields.get("seen")
        if isinstance(seen_version, list | dict):
            raise RefusedError(400, "the field 'seen' must be a version that this route gave")

        try:
            turn = await self.queue.run(lambda store: student_in(store).read_turn_if_seated())
        except WrongCodeError:
            await self.limiter.admit(body.sender, wrong=True)
            raise
        if turn is None:
            await self.limiter.admit(body.sender, wrong=False)
            turn = await self.queue.run(
                lambda store: student_in(store).seat_and_read_turn(), writing=True
            )
        if turn.version == seen_version:
            waited = await self.held_requests.wait_for_news(turn, tab=body.fields.get("tab"))
            if waited:
                latest = await self.queue.run(lambda store: student_in(store).read_turn_if_seated())
                turn = latest or turn
        return JSONResponse(screen(turn))

    async def choose(self, body: Body) -> Response:
        """Store a phone's `path` for a `round`, and reply once it is on disk."""
        round_number = body.whole_number("round")
        path = body.whole_number("path")
        await self._store_tap(body, lambda student: student.choose(round_number, path))
        return JSONResponse({"round": round_number, "choice": path})

    async def answer(self, body: Body) -> Response:
        """Store a phone's `option` for a `question`, and reply once it is on disk."""
        question_id = body.whole_number("question")
        option = body.whole_number("option")
        await self._store_tap(body, lambda student: student.answer(question_id, option))
        return JSONResponse({"question": question_id, "answer": option})

    async def take_back(self, body: Body) -> Response:
        """Move a phone to the seat with this `seat_code`, and reply with that seat's screen."""
        self.held_requests.start_watching()
        student_in = _student_factory(body)
        seat_code = tidy_code(body.text("seat_code"))
        # Counted as wrong beforehand, since a right guess cannot be refused afterwards.
        await self.limiter.admit(body.sender, wrong=True)
        turn = await self.queue.run(
            lambda store: student_in(store).take_seat_back(seat_code), writing=True
        )
        return JSONResponse(screen(turn))

    async def attendance(self, body: Body) -> Response:
        """Reply with the projector's count, for the room of the teacher with this `key`."""
        self.held_requests.start_watching()
        key = body.text("key")
        reply = await self.queue.run(lambda store: attendance_reply(Teacher(store, key)))
        return JSONResponse(reply)

    async def votes(self, body: Body) -> Response:
        """Reply with how many have answered a `question`, to the teacher with this `key`."""
        key = body.text("key")
        question_id = body.whole_number("question")
        reply = await self.queue.run(lambda store: count_reply(Teacher(store, key), question_id))
        return JSONResponse(reply)

    async def _store_tap(self, body: Body, tap: Callable[[Student], Seat]) -> None:
        """Store a tap of the phone that sent `body`, and then tell its seat's other pages."""
        self.held_requests.start_watching()
        student_in = _student_factory(body)
        seat = await self.queue.run(lambda store: tap(student_in(store)), writing=True)
        self.held_requests.wake_seat(
            _room_code(body), seat.number, except_tab=body.fields.get("tab")
        )


def _student_factory(body: Body) -> Callable[[Store], Student]:
    """Check a request's room and device now, to make its Student once the queue gives a store."""
    room_code = _room_code(body)
    device = body.text("device", MAX_DEVICE_LENGTH)
    return partial(Student, room_code=room_code, device=device)


def _room_code(body: Body) -> str:
    return tidy_code(body.text("room"))
