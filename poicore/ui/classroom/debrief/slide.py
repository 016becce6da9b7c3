"""One slide of the debrief, and how it is laid out."""

from collections.abc import Sequence
from dataclasses import dataclass

from poicore.classroom.results import MechanismAverage
from poicore.mechanisms import mechanism


@dataclass(frozen=True)
class Slide:
    """One idea: a few paragraphs beside a picture. All of its texts are HTML."""

    title: str
    paragraphs: Sequence[str]
    picture: str = ""
    offers: str | None = None  # the name of a mechanism that the class can play next

    def body_html(self, footnote: str = "") -> str:
        """The slide without its title."""
        words = "".join(f"<p>{paragraph}</p>" for paragraph in self.paragraphs if paragraph)
        if footnote:
            words += f'<p class="note">{footnote}</p>'
        return f'<div class="slide"><div>{words}</div><div>{self.picture}</div></div>'


def label_of(average: MechanismAverage) -> str:
    """The name on the page of the mechanism that this is the average of."""
    return mechanism(average.mechanism).label
