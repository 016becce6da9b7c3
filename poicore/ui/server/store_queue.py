"""Lets the routes use the store without blocking the event loop. Writes share a commit."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from poicore.classroom.store import Store, StoreError, default_store
from poicore.errors import InputError

Result = TypeVar("Result")
MAX_BATCH_SIZE = 200  # jobs, so that the teacher's step never waits long for the store


@dataclass
class _Job:
    work: Callable[[Store], Any]
    writing: bool
    future: asyncio.Future[Any]  # gets the work's result, or its error


class StoreQueue:
    """Runs work on the default store in a thread, in batches that each make one transaction.

    A commit waits for the disk. The slower that is, the more taps share the next one.
    """

    def __init__(self) -> None:
        self._pending: list[_Job] = []
        self._store: Store | None = None  # once it has been opened
        self._worker: asyncio.Task[None] | None = None

    async def run(self, work: Callable[[Store], Result], writing: bool = False) -> Result:
        """Call `work` with the store, and return its result once whatever it changed is on disk."""
        if self._store and not writing:
            with self._store.try_lock() as acquired:
                if acquired:  # a read is quicker than handing it to a thread
                    return work(self._store)
        job = _Job(work, writing, future=asyncio.get_running_loop().create_future())
        self._pending.append(job)
        if self._worker is None or self._worker.done():
            self._worker = asyncio.create_task(self._run_pending())
        result: Result = await job.future
        return result

    async def _run_pending(self) -> None:
        """Run batch after batch until no job is left, and hand each job its outcome."""
        while self._pending:
            batch = self._pending[:MAX_BATCH_SIZE]
            del self._pending[:MAX_BATCH_SIZE]
            try:
                if self._store is None:
                    self._store = await asyncio.to_thread(default_store)
                outcomes = await asyncio.to_thread(_run_in_one_transaction, self._store, batch)
            except Exception as error:  # nothing was stored, and everyone must hear so
                outcomes = [error] * len(batch)
            for job, outcome in zip(batch, outcomes, strict=True):
                if job.future.cancelled():
                    continue
                if isinstance(outcome, Exception):
                    job.future.set_exception(outcome)
                else:
                    job.future.set_result(outcome)


def _run_in_one_transaction(store: Store, batch: list[_Job]) -> list[Any]:
    """Return each job's result, or the InputError that refused it. A StoreError fails them all."""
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
