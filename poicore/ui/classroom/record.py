"""All that a class has played and voted, from which the projector and the report are made."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from poicore.classroom.attendance import turnout_of
from poicore.classroom.questions import Votes
from poicore.classroom.results import (
    History,
    MechanismAverage,
    PlayedRound,
    mechanism_averages,
    played_rounds,
)
from poicore.classroom.room import Room
from poicore.formatting import join_with_and, unique_labels


@dataclass(frozen=True)
class ClassRecord:
    """A room with its closed rounds and its votes, and what is worked out from them."""

    room: Room
    history: History
    votes: Sequence[Votes]
    charted_path: int  # the path whose share the charts follow

    @cached_property
    def rounds(self) -> list[PlayedRound]:
        """The closed rounds in which someone chose."""
        return played_rounds(self.room, self.history)

    @cached_property
    def averages(self) -> list[MechanismAverage]:
        """Each mechanism's average, without the rounds that most students missed."""
        return mechanism_averages(self.rounds)

    @cached_property
    def path_names(self) -> list[str]:
        """The paths' names, as HTML."""
        return [html.escape(name) for name in unique_labels(self.room.scenario.path_names)]

    def average_under(self, name: str) -> MechanismAverage | None:
        """The named mechanism's average. None if it has no counted round."""
        return next((average for average in self.averages if average.mechanism == name), None)

    def describe_counting(self) -> str:
        """Say which rounds the averages leave out, and that they include bots. It may be empty."""
        missed_rounds = []
        has_bots = False
        for round_number, choices in enumerate(self.history, start=1):
            if turnout_of(self.room, choices).most_missed:
                missed_rounds.append(str(round_number))
            elif any(self.room.seats[seat].is_bot for seat in choices):
                has_bots = True
        sentences = []
        if missed_rounds:
            noun = "round" if len(missed_rounds) == 1 else "rounds"
            sentences.append(
                f"The debrief leaves out {noun} {join_with_and(missed_rounds)}, "
                "which most students missed."
            )
        if has_bots:
            sentences.append("The numbers include the bots.")
        return " ".join(sentences)
