"""Slow down the guessing of codes, without shutting out a campus that shares the guesser's address.

An address may get so many codes wrong. Beyond that its newcomers queue, right and wrong alike, so
that a quick answer gives nothing away. A phone that has a seat is never slowed.
"""

import asyncio
import time
from dataclasses import dataclass, field

from cachetools import TTLCache

from poicore.ui.server.json_routes import RefusedError

FREE_MISTAKES = 30
MISTAKES_A_SECOND = 1  # the rate at which that allowance comes back
PAUSE = 1  # seconds
MAX_PAUSED = 20  # so an address gets at most this many answers a second


@dataclass
class _Address:
    allowance: float = FREE_MISTAKES
    counted_at: float = field(default_factory=time.monotonic)
    paused: int = 0

    def recover(self) -> None:
        now = time.monotonic()
        regained = MISTAKES_A_SECOND * (now - self.counted_at)
        self.allowance = min(self.allowance + regained, FREE_MISTAKES)
        self.counted_at = now


class GuessLimiter:
    def __init__(self) -> None:
        self._addresses: TTLCache[str, _Address] = TTLCache(10_000, 600)

    async def admit(self, sender: str, wrong: bool) -> None:
        """Return when a newcomer may be told about the code that it gave; or refuse it."""
        address = self._addresses.setdefault(sender, _Address())
        address.recover()
        if address.allowance >= 1:
            if wrong:
                address.allowance -= 1
            return
        if address.paused >= MAX_PAUSED:
            message = "many wrong codes have come from your network, so joining is slow just now"
            raise RefusedError(429, message, retry=True)
        address.paused += 1
        try:
            await asyncio.sleep(PAUSE)
        finally:
            address.paused -= 1
