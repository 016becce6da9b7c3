"""What a student has done in the lesson. Their browser keeps a copy, so a reload loses nothing."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from poicore.studies.lesson.bot_days import DAYS_TO_PLAY
from poicore.studies.lesson.class_game import SUNSET, WILSHIRE
from poicore.studies.lesson.predictions import lesson_text
from poicore.ui.lesson.steps import STEPS

_SESSION_KEY = "lesson.progress"


@dataclass
class Progress:
    """A student's choices, guesses and finished steps. Steps are named by their keys."""

    days: list[int] = field(default_factory=list)  # their path on each day of the first step
    guesses: dict[str, int] = field(default_factory=dict)  # the position of each chosen option
    done: set[str] = field(default_factory=set)  # a prediction is done while its answer shows
    is_restored: bool = False  # whether the browser's copy has been added

    def as_json(self) -> dict[str, Any]:
        """The copy that the browser keeps."""
        return {"days": self.days, "guesses": self.guesses, "done": sorted(self.done)}

    def restore(self, saved: object) -> None:
        """Add the browser's copy. Any part that does not fit today's lesson is left out."""
        self.is_restored = True
        match saved:
            case {"days": list(days), "guesses": dict(guesses), "done": list(done)}:
                if not self.days and _is_week(days):
                    self.days = days
                for key, guess in guesses.items():
                    if _is_option(key, guess):
                        self.guesses.setdefault(key, guess)
                self.done.update(step.key for step in STEPS if step.key in done)

    def clear(self) -> None:
        """Forget everything, so that the lesson can be taken again."""
        self.days = []
        self.guesses = {}
        self.done = set()


def progress() -> Progress:
    """The progress of the visitor whose page is running."""
    current: Progress = st.session_state.setdefault(_SESSION_KEY, Progress())
    return current


def _is_week(days: list[object]) -> bool:
    are_paths = all(type(day) is int and day in (SUNSET, WILSHIRE) for day in days)
    return are_paths and len(days) <= DAYS_TO_PLAY


def _is_option(key: str, guess: object) -> bool:
    options = lesson_text().get(key, {}).get("choices", [])
    return type(guess) is int and 0 <= guess < len(options)
