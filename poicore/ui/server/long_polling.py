"""Hold phones' requests open until there is news for them."""

import asyncio
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass

from poicore.classroom import rounds
from poicore.classroom.store import Store
from poicore.classroom.turn import Turn
from poicore.errors import InputError
from poicore.ui.server.store_queue import StoreQueue

MAX_HOLD_SECONDS = 19  # docs/formats.md promises 20, and a phone gives up at 30
MAX_HELD_REQUESTS = 3000  # requests, over all rooms
MAX_HELD_PER_SEAT = 3  # for a second tab, and for requests that a proxy has already cut
CHECK_INTERVAL_SECONDS = 0.5  # for timers, and for changes by another process

_SeatKey = tuple[str, int]  # a room's code and a seat's number


@dataclass(frozen=True, eq=False)
class _HeldRequest:
    room_version: int  # the one that the phone has seen
    tab: object  # which of the seat's pages is asking, if it said
    wake_up: asyncio.Event


class HeldRequests:
    """The requests that wait for news, and a task that watches the store to wake them."""

    def __init__(self, queue: StoreQueue) -> None:
        self.capacity = MAX_HELD_REQUESTS
        self._queue = queue
        self._requests: defaultdict[_SeatKey, list[_HeldRequest]] = defaultdict(list)
        self._request_count = 0
        self._store_changed = asyncio.Event()
        self._watcher: asyncio.Task[None] | None = None

    async def wait_for_news(self, turn: Turn, tab: object = None) -> bool:
        """Wait until the turn may have changed, or the time is up, and return True.

        Returns False at once if no more requests can be held.
        """
        if self._request_count >= self.capacity:
            return False
        seat_key = (turn.room.code, turn.seat.number)
        request = _HeldRequest(turn.room.version, tab, wake_up=asyncio.Event())
        self._requests[seat_key].append(request)
        self._request_count += 1
        for older_request in self._requests[seat_key][:-MAX_HELD_PER_SEAT]:
            older_request.wake_up.set()
        try:
            await _wait_at_most(request.wake_up, MAX_HOLD_SECONDS)
        finally:
            self._request_count -= 1
            self._requests[seat_key].remove(request)
            if not self._requests[seat_key]:
                del self._requests[seat_key]
        return True

    def wake_seat(self, room_code: str, seat_number: int, except_tab: object = None) -> None:
        """End the wait of a seat's requests, except those from the tab that brought the news.

        That tab knows it already, and leaving it to wait saves one request in every four.
        """
        for request in self._requests.get((room_code, seat_number), ()):
            if except_tab is None or request.tab != except_tab:
                request.wake_up.set()

    def close(self) -> None:
        """Answer everyone and hold nobody more, since the server waits for them before it stops."""
        self.capacity = 0
        for room_code, seat_number in self._requests:
            self.wake_seat(room_code, seat_number)

    def start_watching(self) -> None:
        """Start the task that watches the store, unless it is running.

        Requests call this, and not the start-up, so that a server with no class opens no store.
        """
        if self._watcher is None or self._watcher.done():
            self._watcher = asyncio.create_task(self._watch_store())

    async def _watch_store(self) -> None:
        """Close overdue rounds and wake outdated requests, regularly and when a teacher acts."""
        loop = asyncio.get_running_loop()

        def subscribe(store: Store) -> None:
            store.on_change = lambda: loop.call_soon_threadsafe(self._store_changed.set)

        with suppress(InputError):  # the requests report it, and the next one starts us again
            await self._queue.run(subscribe)
            while True:
                await _wait_at_most(self._store_changed, CHECK_INTERVAL_SECONDS)
                self._store_changed.clear()
                room_versions = await self._queue.run(rounds.close_overdue_rounds)
                self._wake_outdated(room_versions)

    def _wake_outdated(self, room_versions: dict[str, int]) -> None:
        """End the wait of each request whose room has another version by now, or is gone."""
        for (room_code, _), requests in self._requests.items():
            for request in requests:
                if room_versions.get(room_code) != request.room_version:
                    request.wake_up.set()


async def _wait_at_most(event: asyncio.Event, seconds: float) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()
