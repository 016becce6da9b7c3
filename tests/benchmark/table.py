"""The rows of the table that the benchmark prints."""

from typing import NamedTuple

from poicore.formatting import number

HEADER = "| what | target | measured | met |\n| --- | --- | --- | --- |"
_MET_IN_WORDS = {True: "yes", False: "**no**", None: ""}


class Row(NamedTuple):
    """One measurement beside its target."""

    what: str
    target: str
    measured: str
    met: bool | None  # None where there is no target

    def markdown(self):
        return f"| {self.what} | {self.target} | {self.measured} | {_MET_IN_WORDS[self.met]} |"


def ratio_row(what, our_ms, bare_ms, limit):
    """A row for a time of ours, which may be at most `limit` times the bare app's."""
    ratio = our_ms / bare_ms
    measured = f"{ratio:.2f}× ({number(our_ms)} ms against {number(bare_ms)} ms)"
    return Row(what, f"≤ {limit}×", measured, ratio <= limit)
