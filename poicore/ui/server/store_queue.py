"""The routes' use of the store: off the event loop, with one commit for all that are waiting."""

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
        self._worker: asyncio.Task[None] | None = None

    async def run(self, work: Callable[[Store], Result], writing: bool = False) -> Result:
        """The result of `work`, once whatever it changed is on disk."""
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
                outcomes = await asyncio.to_thread(_in_one_transaction, batch)
            except Exception as error:  # nothing was stored, and everyone must hear so
                outcomes = [error] * len(batch)
            for job, outcome in zip(batch, outcomes, strict=True):
                if job.done.cancelled():
                    continue
                if isinstance(outcome, Exception):
                    job.done.set_exception(outcome)
                else:
                    job.done.set_result(outcome)


def _in_one_transaction(batch: list[_Job]) -> list[Any]:
    """Each job's result, or its refusal."""
    store = default_store()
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
