"""What a challenge shows under a rule, and the frames of the slider in hand for `api/frames`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from poicore.mechanisms.slider_rule import RuleSettings, SliderRule
from poicore.results import Outcome
from poicore.studies.lesson import challenges, six_paths
from poicore.studies.lesson.challenges import LOS_ANGELES_CHALLENGE, ChallengeVerdict
from poicore.studies.lesson.every_split import EverySplit
from poicore.ui import result_cache
from poicore.ui.lesson import curves, stage
from poicore.ui.lesson.scoreboard import scoreboard_html
from poicore.ui.live import shared_frames
from poicore.ui.live.shared_frames import SliderFrames
from poicore.ui.palette import mechanism_colour

# A verdict's CSS class and opening words, by whether the challenge is met.
_VERDICT_STYLES = {
    True: ("met", "<b>✓ Challenge met.</b> "),
    False: ("missed", "<b>Not yet.</b> "),
    None: ("open", ""),
}


@dataclass(frozen=True)
class Attempt:
    """A rule, tried on one challenge."""

    challenge: str
    settings: RuleSettings
    picture_html: str
    verdict: ChallengeVerdict

    @cached_property
    def stamp(self) -> str:
        """The fingerprint by which the browser tells one attempt from another."""
        return shared_frames.fingerprint(self.challenge, self.settings)

    @cached_property
    def texts(self) -> dict[str, str]:
        """The HTML of each part of the page that follows a drag, by its name."""
        css_class, opening = _VERDICT_STYLES[self.verdict.met]
        formula = self.settings.formula.replace("\n", "<br>")
        return {
            "stage": f'<div class="lesson-stage">{self.picture_html}</div>',
            "judged": f'<p class="judged {css_class}">{opening}{self.verdict.reason}</p>',
            "rule": f"<p>{self.settings.sentence}</p><p>{formula}</p>",
        }


def try_rules(challenge: str, rules: Sequence[RuleSettings]) -> list[Attempt]:
    """Solve a challenge's game under each of these rules, as one batch."""
    if challenge == LOS_ANGELES_CHALLENGE:
        equilibria = challenges.LOS_ANGELES.solve_each(rules)
        return [_los_angeles_attempt(*pair) for pair in zip(rules, equilibria, strict=True)]
    solved = challenges.CLASS_GAME.solve_each(rules)
    return [_class_game_attempt(challenge, *pair) for pair in zip(rules, solved, strict=True)]


def _class_game_attempt(challenge: str, settings: RuleSettings, outcomes: EverySplit) -> Attempt:
    """The class game at the rule's worst equilibrium, above its curve against the target."""
    worst = outcomes.worst
    parts = [
        stage.two_roads_html(worst),
        stage.payoff_bars_html(worst),
        scoreboard_html({SliderRule.label: worst.totals}),
        curves.challenge_curve_html(outcomes, challenges.target(challenge)),
    ]
    verdict = challenges.judge_class_game(challenge, outcomes)
    return Attempt(challenge, settings, "".join(parts), verdict)


def _los_angeles_attempt(settings: RuleSettings, outcome: Outcome | None) -> Attempt:
    """The six roads at the rule's typical equilibrium, above the scores of the other mechanisms."""
    picture_html = "<p>No equilibrium was found, so no drivers are shown.</p>"
    if outcome is not None:
        column = stage.column_at(outcome, SliderRule.label, mechanism_colour(settings.name))
        rows = six_paths.totals_by_label(["none", "air", "asp"])
        rows[SliderRule.label] = six_paths.totals(outcome)
        picture_html = stage.six_roads_html([column]) + scoreboard_html(rows)
    verdict = challenges.judge_los_angeles(outcome)
    return Attempt(LOS_ANGELES_CHALLENGE, settings, picture_html, verdict)


@dataclass(frozen=True)
class ChallengeJob:
    """The `FrameJob` of one of a challenge's sliders. `of` makes one."""

    challenge: str
    key: str
    stops: tuple[float, ...]
    base_settings: RuleSettings  # with this slider at 0, so that its own value makes no difference

    @classmethod
    def of(cls, challenge: str, settings: RuleSettings, key: str) -> "ChallengeJob | None":
        """The job for the slider with this key; None if the challenge does not offer it."""
        slider = challenges.sliders_of(challenge, settings).get(key)
        if slider is None:
            return None
        return cls(challenge, key, slider.stops, settings.with_value(key, 0))

    @property
    def fingerprint(self) -> str:
        """A fingerprint of what decides the frame at any one stop."""
        return shared_frames.fingerprint(self.challenge, self.key, self.base_settings)

    def solve_and_draw(self, with_details: bool) -> SliderFrames:
        """Make a frame for each stop. A challenge has no details, so they are always whole."""
        rules = [self.base_settings.with_value(self.key, stop) for stop in self.stops]
        with result_cache.solver_lock():
            attempts = try_rules(self.challenge, rules)
        frames = [
            {"value": stop, "stamp": attempt.stamp, "texts": attempt.texts, "dependent_values": {}}
            for stop, attempt in zip(self.stops, attempts, strict=True)
        ]
        reply = shared_frames.pack_reply(self, frames, with_details=True, shared={})
        return SliderFrames(reply, with_details=True, size=len(reply))
