"""Slow down the guessing of codes, without shutting out a campus that shares the guesser's address.

Each network address may send a few wrong codes. After that, every phone that tries to join from it
waits a second for its answer. Right codes wait too, or a quick answer would show a guesser that a
code is right. A phone that already has a seat is never slowed.
"""

import asyncio
import time
from dataclasses import dataclass, field

from cachetools import TTLCache

from poicore.ui.server.json_middleware import RefusedError

FREE_MISTAKES = 30  # wrong codes that an address may send before it is slowed
MISTAKES_REGAINED_PER_SECOND = 1
PAUSE_SECONDS = 1
MAX_PAUSED = 20  # requests at once, so a slowed address gets at most this many answers a second
MAX_ADDRESSES = 10_000
FORGET_ADDRESS_SECONDS = 600  # after it was first seen


@dataclass
class _Allowance:
    """What one address may still get wrong, and how many of its requests are being slowed."""

    mistakes_left: float = FREE_MISTAKES
    refilled_at: float = field(default_factory=time.monotonic)
    paused_requests: int = 0

    def refill(self) -> None:
        """Give back the mistakes that have been regained since the last refill."""
        now = time.monotonic()
        regained = MISTAKES_REGAINED_PER_SECOND * (now - self.refilled_at)
        self.mistakes_left = min(self.mistakes_left + regained, FREE_MISTAKES)
        self.refilled_at = now


class GuessLimiter:
    """Counts the wrong codes from each network address, and slows those that send too many."""

    def __init__(self) -> None:
        self._allowances: TTLCache[str, _Allowance] = TTLCache(
            maxsize=MAX_ADDRESSES, ttl=FORGET_ADDRESS_SECONDS
        )

    async def admit(self, address: str, wrong: bool) -> None:
        """Return when a newcomer may be told whether its code was right: at once, or after a pause.

        Raises RefusedError if too many requests from this address are paused already.
        """
        allowance = self._allowances.setdefault(address, _Allowance())
        allowance.refill()
        if allowance.mistakes_left >= 1:
            if wrong:
                allowance.mistakes_left -= 1
            return
        if allowance.paused_requests >= MAX_PAUSED:
            message = "joining is slow, because many wrong room codes have come from your network"
            raise RefusedError(429, message, retry=True)
        allowance.paused_requests += 1
        try:
            await asyncio.sleep(PAUSE_SECONDS)
        finally:
            allowance.paused_requests -= 1
