"""The limit on guessing codes."""

import asyncio

from poicore.ui.server import rate_limit
from poicore.ui.server.json_middleware import RefusedError
from tests.support.http_client import run_async


def test_a_guesser_is_slowed_but_their_campus_still_joins(monkeypatch):
    monkeypatch.setattr(rate_limit, "MISTAKES_REGAINED_PER_SECOND", 0)
    monkeypatch.setattr(rate_limit, "PAUSE_SECONDS", 0.01)

    async def count_refusals(limiter, address, wrong, count):
        tries = (limiter.admit(address, wrong) for _ in range(count))
        answers = await asyncio.gather(*tries, return_exceptions=True)
        return sum(isinstance(answer, RefusedError) for answer in answers)

    async def send_bursts():
        limiter = rate_limit.GuessLimiter()
        return [
            await count_refusals(limiter, "campus", wrong=False, count=1000),
            await count_refusals(limiter, "campus", wrong=True, count=1000),
            await count_refusals(limiter, "campus", wrong=False, count=rate_limit.MAX_PAUSED),
            await count_refusals(limiter, "elsewhere", wrong=False, count=1000),
        ]

    refused_guesses = 1000 - rate_limit.FREE_MISTAKES - rate_limit.MAX_PAUSED
    assert run_async(send_bursts()) == [0, refused_guesses, 0, 0]
