"""The lesson's four challenges to a rule of one's own. Each brings one more slider."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from poicore.formatting import percent
from poicore.games import Games
from poicore.mechanisms.slider_rule import RULE_SLIDERS, RuleSettings, SliderRule
from poicore.results import Outcome
from poicore.sandbox.presets import los_angeles
from poicore.solver import equilibrium
from poicore.studies.comparison import Comparison, compare
from poicore.studies.lesson.class_game import (
    SplitOutcome,
    best_welfare,
    class_game,
    moments,
    moments_of_each,
)

CHALLENGES = tuple(RULE_SLIDERS)  # each is named after the slider that arrives with it
ON_SIX_ROADS = "refund"
IN_EVERY_GAME = "pay"
HIGH_MARK = 0.9
_AHEAD = 1e-6  # a tie beats nobody


@dataclass(frozen=True)
class ChallengeVerdict:
    met: bool | None  # None while it is still open
    reason: str


def sliders_of(challenge: str) -> tuple[str, ...]:
    """The sliders that have arrived by this challenge."""
    return CHALLENGES[: CHALLENGES.index(challenge) + 1]


def allowed(settings: RuleSettings, challenge: str) -> RuleSettings:
    """With the sliders that have yet to arrive at 0."""
    return RuleSettings(**{key: getattr(settings, key) for key in sliders_of(challenge)})


def on_two_roads(settings: Sequence[RuleSettings]) -> list[tuple[SplitOutcome, ...]]:
    """The class game at every split, under each of these settings."""
    games = Games.of(class_game()).take([0] * len(settings))
    return moments_of_each(SliderRule.each(games, settings))


def on_six_roads(settings: Sequence[RuleSettings]) -> list[Outcome | None]:
    """The typical equilibrium of Los Angeles under each of these settings."""
    games = Games.of(los_angeles()).take([0] * len(settings))
    audit = equilibrium(SliderRule.each(games, settings))
    return [Outcome.of(audit, row) for row in range(len(settings))]


@cache
def rivals_on_six_roads() -> Comparison:
    """No-Mech and AIR in Los Angeles."""
    return compare([los_angeles()], ["none", "air"])[0]


def worst_split(path: Sequence[SplitOutcome]) -> int:
    """The position of the equilibrium that delivers least."""
    return int(np.argmin([moment.delivered if moment.settled else np.inf for moment in path]))


def mark_on_two_roads(challenge: str) -> float:
    """The share of the optimum that the challenge asks for in the class game."""
    if challenge == "hide":
        return moments("none")[0].delivered / best_welfare()
    return HIGH_MARK


def judge_two_roads(challenge: str, path: Sequence[SplitOutcome]) -> ChallengeVerdict:
    """The verdict on a rule's worst equilibrium in the class game."""
    share = path[worst_split(path)].delivered / best_welfare()
    mark = mark_on_two_roads(challenge)
    several = sum(moment.settled for moment in path) > 1
    subject = "Its worst equilibrium" if several else "Its one equilibrium"
    if challenge == "hide":
        reason = f"{subject} delivers {percent(share, 1)} of the optimum, and No-Mech's "
        return ChallengeVerdict(share > mark + _AHEAD, f"{reason}{percent(mark, 1)}.")
    reason = f"{subject} delivers {_beside_the_mark(share)} of the optimum"
    if challenge == IN_EVERY_GAME:
        return ChallengeVerdict(
            None if share >= mark else False, f"{reason} on Sunset and Wilshire."
        )
    return ChallengeVerdict(share >= mark, f"{reason}.")


def judge_six_roads(outcome: Outcome | None) -> ChallengeVerdict:
    """No-Mech already delivers more than AIR here, so a rule must beat both."""
    if outcome is None:
        return ChallengeVerdict(False, "No equilibrium was found.")
    rivals = rivals_on_six_roads()
    share = rivals.ratio_of(outcome.delivered)
    alone = rivals.ratio_of(rivals.outcomes["none"].delivered)
    air = rivals.ratio_of(rivals.outcomes["air"].delivered)
    gathered = rivals.ratio_of(rivals.outcomes["air"].welfare)
    met = share > max(alone, air) + _AHEAD
    reason = (
        f"It delivers {percent(share, 1)} of the optimum, AIR {percent(air, 1)} and No-Mech "
        f"{percent(alone, 1)}."
    )
    if share > gathered:
        reason += f" That even beats the {percent(gathered, 1)} that AIR has before it hides any."
    elif met:
        reason += f" Can you beat the {percent(gathered, 1)} that AIR has before it hides any?"
    return ChallengeVerdict(met, reason)


def judge_every_game(least_share: float) -> ChallengeVerdict:
    """The verdict on the worst game that a search found."""
    share = _beside_the_mark(least_share)
    if least_share >= HIGH_MARK:
        return ChallengeVerdict(
            True, f"The worst game found keeps {share}. A search is no proof, though."
        )
    return ChallengeVerdict(False, f"In the worst game found, it delivers {share} of the optimum.")


def _beside_the_mark(share: float) -> str:
    """A share that falls short must not be rounded up to the mark."""
    if share < HIGH_MARK and percent(share, 1) == percent(HIGH_MARK, 1):
        return f"just under {percent(HIGH_MARK)}"
    return percent(share, 1)
