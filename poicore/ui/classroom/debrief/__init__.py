"""The debrief: a few slides with one idea each, for the projector and the report alike."""

from poicore.ui.classroom.debrief.mechanisms import lifted_air_slide, mechanisms_slide
from poicore.ui.classroom.debrief.predictions import predictions_slide
from poicore.ui.classroom.debrief.slide import Slide
from poicore.ui.classroom.debrief.switching import switching_slide
from poicore.ui.classroom.debrief.theory import equilibrium_slide, optimum_slide
from poicore.ui.classroom.record import ClassRecord

_NOTHING_COUNTED = Slide(
    title="There is nothing to compare yet",
    paragraphs=[
        "Most students missed every round, so there are no averages to show.",
        "Press <b>Undo</b> to open the last round again, or <b>Add a round</b>.",
    ],
)


def slides_of(record: ClassRecord) -> list[Slide]:
    """The slides that this class's game gives, in order. They give the theory away."""
    if not record.averages:
        return [_NOTHING_COUNTED]
    slides = [
        predictions_slide(record),
        switching_slide(record),
        equilibrium_slide(record),
        optimum_slide(record),
        mechanisms_slide(record),
        lifted_air_slide(record),
    ]
    return [slide for slide in slides if slide]
