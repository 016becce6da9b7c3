"""The slide that sets what the class did beside what it predicted."""

from poicore.classroom.predictions import BANDS, band_of, counts_for
from poicore.classroom.results import MechanismAverage, featured_path
from poicore.formatting import count_with_noun, percent
from poicore.ui.classroom.debrief.slide import Slide, label_of
from poicore.ui.classroom.record import ClassRecord
from poicore.ui.palette import mechanism_colour


def predictions_slide(record: ClassRecord) -> Slide:
    """Where the class ended up under each rule, and how many had predicted that."""
    path = featured_path(record.room.scenario)
    path_name = record.path_names[path]
    paragraphs = [
        f"Before each rule, you predicted what percentage of the class would end up on {path_name}."
    ]
    rows = []
    for average in record.averages:
        share = float(average.rounds[-1].score.flow[0, path])
        counts = counts_for(record.votes, average.mechanism)
        outcome = f"In the last round of {label_of(average)}, <b>{percent(share)}</b> took it."
        paragraphs.append(f"{outcome} {_describe_hits(counts, share)}")
        rows.append(_row_html(average, counts, share))

    bands = "".join(f'<th scope="col">{band}</th>' for band in BANDS)
    table = (
        '<table class="predictions"><caption>How many of you gave each answer'
        f"</caption><tr><td></td>{bands}</tr>{''.join(rows)}</table>"
    )
    return Slide("What you predicted, and what you did", paragraphs, table)


def _describe_hits(counts: tuple[int, ...], share: float) -> str:
    if not any(counts):
        return "Nobody made a prediction."
    hits = counts[band_of(share)]
    return f"That was predicted by {hits:,} of {count_with_noun(sum(counts), 'student')}."


def _row_html(average: MechanismAverage, counts: tuple[int, ...], share: float) -> str:
    """A column of votes for each band, with a frame round the band in which the class ended."""
    cells = []
    for band, count in enumerate(counts):
        column = f'{count:,}<i style="--height:{count / max(*counts, 1):.2f}"></i>'
        if band == band_of(share):
            cells.append(f'<td class="happened"><b>Correct</b>{column}</td>')
        else:
            cells.append(f"<td>{column}</td>")
    heading = f'<th scope="row">{label_of(average)}<br>{percent(share)}</th>'
    colour = mechanism_colour(average.mechanism)
    return f'<tr style="--colour:{colour}">{heading}{"".join(cells)}</tr>'
