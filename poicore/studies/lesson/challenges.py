"""Solve and judge the student's own rule in the lesson's four challenges.

Each challenge brings one more of the rule's sliders, and has that slider's name.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from poicore.formatting import percent
from poicore.games import Games
from poicore.mechanisms.slider_rule import RULE_SLIDERS, RuleSettings, SliderRule
from poicore.results import Outcome
from poicore.sandbox.presets import los_angeles
from poicore.scenario import Scenario
from poicore.solver import equilibrium_of_each
from poicore.studies.comparison import Comparison, compare
from poicore.studies.lesson.class_game import SplitOutcome, best_welfare, class_game
from poicore.studies.lesson.every_split import (
    equilibrium_splits,
    no_mech_equilibrium,
    outcomes_for_each_game,
    worst_split,
)

CHALLENGES = tuple(RULE_SLIDERS)
BEAT_NO_MECH_CHALLENGE = "hide"
LOS_ANGELES_CHALLENGE = "refund"  # the others are played on the class game
EVERY_GAME_CHALLENGE = "pay"  # the rule must also survive the search for its worst game
TARGET_SHARE = 0.9  # of the optimum, which the last two challenges ask for
_MIN_LEAD = 1e-6  # a tie beats nobody


@dataclass(frozen=True)
class ChallengeVerdict:
    """Whether a rule meets a challenge, and the reason that the student is given."""

    met: bool | None  # None while only the search for a worst game can decide
    reason: str


def sliders_of(challenge: str) -> tuple[str, ...]:
    """The keys of the sliders that a challenge offers: its own, and those of earlier ones."""
    return CHALLENGES[: CHALLENGES.index(challenge) + 1]


def allowed_settings(settings: RuleSettings, challenge: str) -> RuleSettings:
    """The same settings, but with 0 for each slider that the challenge does not offer."""
    offered = {key: getattr(settings, key) for key in sliders_of(challenge)}
    return RuleSettings(**offered)


def solve_class_game(settings: Sequence[RuleSettings]) -> list[tuple[SplitOutcome, ...]]:
    """The class game's outcome at every split, under each of these settings."""
    return outcomes_for_each_game(_fit_to_copies(class_game(), settings))


def solve_los_angeles(settings: Sequence[RuleSettings]) -> list[Outcome | None]:
    """The typical equilibrium of Los Angeles under each of these settings; None if not found."""
    audit = equilibrium_of_each(_fit_to_copies(los_angeles(), settings))
    return [Outcome.of(audit, row) for row in range(len(settings))]


def _fit_to_copies(scenario: Scenario, settings: Sequence[RuleSettings]) -> SliderRule:
    """The sliders' rule on a batch with one copy of the scenario for each of these settings."""
    copies = Games.of(scenario).take([0] * len(settings))
    return SliderRule.with_settings(copies, settings)


@cache
def los_angeles_rivals() -> Comparison:
    """No-Mech and AIR in Los Angeles, which are what the student's rule must beat there."""
    return compare([los_angeles()], ["none", "air"])[0]


def class_game_target(challenge: str) -> float:
    """The share of the optimum that a challenge asks for in the class game."""
    if challenge == BEAT_NO_MECH_CHALLENGE:
        return no_mech_equilibrium().delivered / best_welfare()
    return TARGET_SHARE


def judge_class_game(challenge: str, outcomes: Sequence[SplitOutcome]) -> ChallengeVerdict:
    """Judge a rule by its worst equilibrium in the class game, given its outcome at every split."""
    share = outcomes[worst_split(outcomes)].delivered / best_welfare()
    target = class_game_target(challenge)
    has_several = len(equilibrium_splits(outcomes)) > 1
    subject = "Its worst equilibrium" if has_several else "Its one equilibrium"

    if challenge == BEAT_NO_MECH_CHALLENGE:
        reason = (
            f"{subject} delivers {percent(share, 1)} of the optimum, and No-Mech's "
            f"{percent(target, 1)}."
        )
        return ChallengeVerdict(met=share > target + _MIN_LEAD, reason=reason)

    reason = f"{subject} delivers {_format_share(share)} of the optimum"
    if challenge == EVERY_GAME_CHALLENGE:
        # One game can fail this challenge, but cannot pass it.
        met = None if share >= target else False
        return ChallengeVerdict(met=met, reason=f"{reason} on Sunset and Wilshire.")
    return ChallengeVerdict(met=share >= target, reason=f"{reason}.")


def judge_los_angeles(outcome: Outcome | None) -> ChallengeVerdict:
    """Judge a rule by its typical equilibrium in Los Angeles, which is None if none was found.

    No-Mech already delivers more than AIR there, so the rule must beat both.
    """
    if outcome is None:
        return ChallengeVerdict(met=False, reason="No equilibrium was found.")
    rivals = los_angeles_rivals()
    share = rivals.ratio_of(outcome.delivered)
    no_mech_share = rivals.ratio_of(rivals.outcomes["none"].delivered)
    air_share = rivals.ratio_of(rivals.outcomes["air"].delivered)
    air_welfare_share = rivals.ratio_of(rivals.outcomes["air"].welfare)
    met = share > max(no_mech_share, air_share) + _MIN_LEAD

    reason = (
        f"It delivers {percent(share, 1)} of the optimum, AIR {percent(air_share, 1)} and No-Mech "
        f"{percent(no_mech_share, 1)}."
    )
    harder_target = f"the {percent(air_welfare_share, 1)} that AIR has before it hides any"
    if share > air_welfare_share:
        reason += f" That even beats {harder_target}."
    elif met:
        reason += f" Can you beat {harder_target}?"
    return ChallengeVerdict(met=met, reason=reason)


def judge_worst_game(share: float) -> ChallengeVerdict:
    """Judge a rule by the share of the optimum that it delivers in the worst game found."""
    share_text = _format_share(share)
    if share >= TARGET_SHARE:
        reason = f"The worst game found keeps {share_text}. A search is no proof, though."
        return ChallengeVerdict(met=True, reason=reason)
    reason = f"In the worst game found, it delivers {share_text} of the optimum."
    return ChallengeVerdict(met=False, reason=reason)


def _format_share(share: float) -> str:
    """A share as a per cent, except that a near miss is not rounded up to the target."""
    if share < TARGET_SHARE and percent(share, 1) == percent(TARGET_SHARE, 1):
        return f"just under {percent(TARGET_SHARE)}"
    return percent(share, 1)
