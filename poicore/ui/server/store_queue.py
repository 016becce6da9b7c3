"""The routes' use of the store: nobody waits on the event loop, and writes share a commit."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from poicore.classroom.store import Store, StoreError, default_store
from poicore.errors import InputError

Result = TypeVar("Result")
LARGEST_BATCH = 200  # so that the teacher's step never waits long for the store


@dataclass
class _Job:
    work: Callable[[Store], Any]
    writing: bool
    done: asyncio.Future[Any]


class StoreQueue:
    """A commit waits for the disk. The slower that is, the more taps share the next one."""

    def __init__(self) -> None:
        self._waiting: list[_Job] = []
        self._store: Store | None = None  # once it has been opened
        self._worker: asyncio.Task[None] | None = None

    async def run(self, work: Callable[[Store], Result], writing: bool = False) -> Result:
        """The result of `work`, once whatever it changed is on disk."""
        if self._store and not writing:
            with self._store.if_free() as free:
                if free:  # a read is quicker than handing it to a thread
                    return work(self._store)
        job = _Job(work, writing, asyncio.get_running_loop().create_future())
        self._waiting.append(job)
        if self._worker is None or self._worker.done():
            self._worker = asyncio.create_task(self._drain())
        result: Result = await job.done
        return result

    async def _drain(self) -> None:
        while self._waiting:
            batch = self._waiting[:LARGEST_BATCH]
            del self._waiting[:LARGEST_BATCH]
            try:
                self._store = self._store or await asyncio.to_thread(default_store)
                outcomes = await asyncio.to_thread(_in_one_transaction, self._store, batch)
            except Exception as error:  # nothing was stored, and everyone must hear so
                outcomes = [error] * len(batch)
            for job, outcome in zip(batch, outcomes, strict=True):
                if job.done.cancelled():
                    continue
                if isinstance(outcome, Exception):
                    job.done.set_exception(outcome)
                else:
                    job.done.set_result(outcome)


def _in_one_transaction(store: Store, batch: list[_Job]) -> list[Any]:
    """Each job's result, or its refusal."""
    outcomes = []
    with store.transaction(writing=any(job.writing for job in batch)):
        for job in batch:
            try:
                outcomes.append(job.work(store))
            except StoreError:
                raise
            except InputError as refusal:
                outcomes.append(refusal)
    return outcomes
