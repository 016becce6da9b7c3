"""Phones' requests that are held until there is news for them."""

import asyncio
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass

from poicore.classroom import rounds
from poicore.classroom.store import Store
from poicore.classroom.student import Turn
from poicore.errors import InputError
from poicore.ui.server.store_queue import StoreQueue

LONGEST_HOLD = 19  # seconds
MAX_HELD = 3000
MAX_HELD_FOR_A_SEAT = 3  # for a second tab, and for requests that a proxy has already cut
LOOK_EVERY = 0.5  # seconds; for timers, and for changes by another process


@dataclass(frozen=True, eq=False)
class _Held:
    room_version: int
    tab: object  # which of the seat's pages is asking, if it said
    news: asyncio.Event


class HeldRequests:
    def __init__(self, queue: StoreQueue) -> None:
        self.capacity = MAX_HELD
        self._queue = queue
        self._held: defaultdict[tuple[str, int], list[_Held]] = defaultdict(list)  # room and seat
        self._count = 0
        self._look_now = asyncio.Event()
        self._watcher: asyncio.Task[None] | None = None

    async def wait_for_news(self, turn: Turn, tab: object = None) -> bool:
        """Return when the turn may have changed, or the time is up. False if it could not wait."""
        if self._count >= self.capacity:
            return False
        seat = turn.room.code, turn.seat.number
        held = _Held(turn.room.version, tab, asyncio.Event())
        self._held[seat].append(held)
        self._count += 1
        for oldest in self._held[seat][:-MAX_HELD_FOR_A_SEAT]:
            oldest.news.set()
        try:
            with suppress(TimeoutError):
                async with asyncio.timeout(LONGEST_HOLD):
                    await held.news.wait()
        finally:
            self._count -= 1
            self._held[seat].remove(held)
            if not self._held[seat]:
                del self._held[seat]
        return True

    def tell_seat(self, code: str, number: int, from_tab: object = None) -> None:
        """The page that brings the news has it already, which saves a request in every four."""
        for held in self._held.get((code, number), ()):
            if from_tab is None or held.tab != from_tab:
                held.news.set()

    def close(self) -> None:
        """Answer everyone and hold nobody more, since the server waits for them before it stops."""
        self.capacity = 0
        for seat in self._held:
            self.tell_seat(*seat)

    def start_watching(self) -> None:
        """Called on each request, so that a server with no class never touches the store."""
        if self._watcher is None or self._watcher.done():
            self._watcher = asyncio.create_task(self._watch())

    async def _watch(self) -> None:
        loop = asyncio.get_running_loop()

        def listen(store: Store) -> None:
            store.on_change = lambda: loop.call_soon_threadsafe(self._look_now.set)

        with suppress(InputError):  # the requests report it, and the next one starts us again
            await self._queue.run(listen)
            while True:
                with suppress(TimeoutError):
                    async with asyncio.timeout(LOOK_EVERY):
                        await self._look_now.wait()
                self._look_now.clear()
                self._tell_changed(await self._queue.run(rounds.keep_time))

    def _tell_changed(self, versions: dict[str, int]) -> None:
        for (code, _), requests in self._held.items():
            for held in requests:
                if versions.get(code) != held.room_version:
                    held.news.set()
