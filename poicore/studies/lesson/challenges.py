"""Solve and judge the student's own rule in the lesson's four challenges.

Each challenge brings one more of the rule's sliders, and has that slider's name. Its target is out
of reach while that slider is at 0, wherever the earlier ones stand.
"""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from cachetools import LRUCache

from poicore.formatting import percent
from poicore.games import Games
from poicore.mechanisms.slider_rule import RULE_SLIDERS, RuleSettings, SliderRule, SliderSpec
from poicore.results import Outcome
from poicore.sandbox.presets import los_angeles
from poicore.scenario import Scenario
from poicore.solver import equilibrium_of_each
from poicore.studies.lesson import six_paths
from poicore.studies.lesson.class_game import class_game
from poicore.studies.lesson.every_split import (
    EverySplit,
    no_mech_equilibrium,
    outcomes_for_each_game,
)
from poicore.studies.lesson.totals import Totals

CHALLENGES = tuple(RULE_SLIDERS)
BEAT_NO_MECH_CHALLENGE = "hide"
LOS_ANGELES_CHALLENGE = "refund"  # the others are played on the class game
PART_REFUND_CHALLENGE = "toll"
EVERY_GAME_CHALLENGE = "pay"  # the rule must also survive the search for its worst game
MAX_PART_REFUND = 0.8  # with a full refund, the smallest toll would do as well as any

_TARGETS = {"refund": 0.85, "toll": 0.85, "pay": 0.9}  # what drivers get, of the best possible
_MIN_LEAD = 1e-6  # a tie beats nobody
_MAX_CACHED_RULES = 500  # in each game; in the class game, one takes about 15 kB

_Result = TypeVar("_Result")


@dataclass(frozen=True)
class ChallengeVerdict:
    """Whether a rule meets a challenge, and the reason that the student is given."""

    met: bool | None  # None while only the search for a worst game can decide
    reason: str


class RuleSolver(Generic[_Result]):
    """Solves one game under many settings at once, and remembers the latest results."""

    def __init__(
        self, scenario: Callable[[], Scenario], solve: Callable[[SliderRule], list[_Result]]
    ) -> None:
        self._scenario = scenario
        self._solve = solve
        self._results: LRUCache[RuleSettings, _Result] = LRUCache(_MAX_CACHED_RULES)
        self._lock = threading.Lock()

    def solve_each(self, rules: Sequence[RuleSettings]) -> list[_Result]:
        """The result under each of these settings. Those that are new are solved as one batch."""
        with self._lock:
            results = {rule: self._results[rule] for rule in rules if rule in self._results}
        new_rules = list(dict.fromkeys(rule for rule in rules if rule not in results))
        if new_rules:
            copies = Games.of(self._scenario()).take([0] * len(new_rules))
            solved = self._solve(SliderRule.with_settings(copies, new_rules))
            results.update(zip(new_rules, solved, strict=True))
            with self._lock:
                self._results.update(results)
        return [results[rule] for rule in rules]


def _typical_equilibria(rule: SliderRule) -> list[Outcome | None]:
    """The typical equilibrium of each game that a rule is fitted to; None if it was not found."""
    audit = equilibrium_of_each(rule)
    return [Outcome.of(audit, row) for row in range(len(rule.games))]


CLASS_GAME = RuleSolver(class_game, outcomes_for_each_game)
LOS_ANGELES = RuleSolver(los_angeles, _typical_equilibria)


def allowed_settings(settings: RuleSettings, challenge: str) -> RuleSettings:
    """The same settings within a challenge's limits, and with 0 for each slider that it lacks."""
    offered = {key: getattr(settings, key) for key in _slider_keys(challenge)}
    if challenge == PART_REFUND_CHALLENGE:
        offered["refund"] = min(settings.refund, MAX_PART_REFUND)
    return RuleSettings(**offered)


def sliders_of(challenge: str, settings: RuleSettings) -> dict[str, SliderSpec]:
    """The sliders that a challenge offers, by key: those of earlier challenges, and its own."""
    sliders = {key: settings.slider(key) for key in _slider_keys(challenge)}
    if challenge == PART_REFUND_CHALLENGE:
        stops = tuple(stop for stop in sliders["refund"].stops if stop <= MAX_PART_REFUND)
        sliders["refund"] = replace(sliders["refund"], stops=stops)
    return sliders


def _slider_keys(challenge: str) -> tuple[str, ...]:
    return CHALLENGES[: CHALLENGES.index(challenge) + 1]


def target(challenge: str) -> float:
    """What a challenge asks that drivers get, as a share of the best possible."""
    if challenge == BEAT_NO_MECH_CHALLENGE:
        return no_mech_equilibrium().totals.drivers_share
    return _TARGETS[challenge]


def judge_class_game(challenge: str, outcomes: EverySplit) -> ChallengeVerdict:
    """Judge a rule by its worst equilibrium in the class game."""
    totals = outcomes.worst.totals
    goal = target(challenge)
    place = "At the worst equilibrium" if len(outcomes.equilibria) > 1 else "At the equilibrium"

    if challenge == BEAT_NO_MECH_CHALLENGE:
        reason = f"{place}, {_describe(totals)} Under No-Mech they get {percent(goal)}."
        return ChallengeVerdict(met=totals.drivers_share > goal + _MIN_LEAD, reason=reason)

    reason = f"{place}, {_describe(totals, goal)}"
    is_reached = totals.drivers_share >= goal
    if challenge == EVERY_GAME_CHALLENGE and is_reached:
        # One game can fail this challenge, but cannot pass it.
        return ChallengeVerdict(met=None, reason=f"{reason} Now find your rule’s worst game.")
    return ChallengeVerdict(met=is_reached, reason=reason)


def judge_los_angeles(outcome: Outcome | None) -> ChallengeVerdict:
    """Judge a rule by its typical equilibrium in Los Angeles, which is None if none was found."""
    if outcome is None:
        return ChallengeVerdict(met=False, reason="No equilibrium was found.")
    totals = six_paths.totals(outcome)
    goal = target(LOS_ANGELES_CHALLENGE)
    reason = f"Under your rule, {_describe(totals, goal)}"
    return ChallengeVerdict(met=totals.drivers_share >= goal, reason=reason)


def judge_worst_game(share: float) -> ChallengeVerdict:
    """Judge a rule by the share of the best possible that drivers get in the worst game found."""
    goal = target(EVERY_GAME_CHALLENGE)
    reason = (
        f"In the worst game that the computer found, drivers get {_format_share(share, goal)} of "
        "the best possible."
    )
    return ChallengeVerdict(met=share >= goal, reason=reason)


def _describe(totals: Totals, goal: float = 0) -> str:
    """The end of a sentence that says what drivers get."""
    return f"drivers get {_format_share(totals.drivers_share, goal)} of the best possible."


def _format_share(share: float, goal: float) -> str:
    """A share as a per cent, except that a near miss is not rounded up to the goal."""
    if share < goal and percent(share) == percent(goal):
        return f"just under {percent(goal)}"
    return percent(share)
