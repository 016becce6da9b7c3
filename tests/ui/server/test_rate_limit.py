import asyncio

from poicore.ui.server import rate_limit
from poicore.ui.server.json_routes import RefusedError
from tests.support.http_client import in_a_loop


def test_a_guesser_is_slowed_but_their_campus_still_joins(monkeypatch):
    monkeypatch.setattr(rate_limit, "MISTAKES_A_SECOND", 0)
    monkeypatch.setattr(rate_limit, "PAUSE", 0.01)

    async def refused(limiter, sender, wrong, count):
        tries = (limiter.admit(sender, wrong) for _ in range(count))
        answers = await asyncio.gather(*tries, return_exceptions=True)
        return sum(isinstance(answer, RefusedError) for answer in answers)

    async def day():
        limiter = rate_limit.GuessLimiter()
        return [
            await refused(limiter, "campus", False, 1000),
            await refused(limiter, "campus", True, 1000),
            await refused(limiter, "campus", False, rate_limit.MAX_PAUSED),
            await refused(limiter, "elsewhere", False, 1000),
        ]

    assert in_a_loop(day()) == [0, 1000 - rate_limit.FREE_MISTAKES - rate_limit.MAX_PAUSED, 0, 0]
