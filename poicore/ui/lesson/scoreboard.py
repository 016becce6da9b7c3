"""The lesson's scoreboard: welfare, what is hidden, what the app keeps, and what drivers get."""

from collections.abc import Mapping

from poicore.formatting import percent
from poicore.studies.lesson.predictions import Scoreboard
from poicore.studies.lesson.totals import Totals
from poicore.ui.lesson.payoff_text import format_amount

# Each part's heading is also the key to its piece of the bar.
_HEADINGS = (
    "Welfare",
    '<i class="unseen"></i>Hidden',
    '<i class="kept"></i>Kept&nbsp;by the&nbsp;app',
    '<i class="earned"></i>What drivers get',
)


def scoreboard_html(
    rows: Mapping[str, Totals], shown: Scoreboard = "parts", corner: str = ""
) -> str:
    """A row for each mechanism, by its label. `corner` is HTML for the first heading."""
    if shown == "none":
        return ""
    if shown == "amount":
        (totals,) = rows.values()
        amount = format_amount(totals.welfare)
        return f'<p class="welfare">Welfare, for the average driver: <b>{amount}</b></p>'

    count = len(_HEADINGS) if shown == "parts" else 1
    headings = "".join(f"<th>{heading}</th>" for heading in _HEADINGS[:count])
    corner = corner or "Share of the best possible"
    lines = [f'<tr><th colspan="2">{corner}</th>{headings}</tr>']
    for label, totals in rows.items():
        amounts = (totals.welfare, totals.hidden, totals.kept, totals.mean_payoff)[:count]
        cells = "".join(f"<td>{percent(amount / totals.best)}</td>" for amount in amounts)
        meter = _meter_html(totals, shown)
        lines.append(f'<tr><th scope="row">{label}</th>{meter}{cells}</tr>')
    return f'<table class="lesson-scores">{"".join(lines)}</table>'


def _meter_html(totals: Totals, shown: Scoreboard) -> str:
    """A bar as long as welfare. With its parts, only what drivers get is solid."""
    parts = {"earned": totals.welfare}
    if shown == "parts":
        parts = {"earned": totals.mean_payoff, "kept": totals.kept, "unseen": totals.hidden}
    bars = []
    room = max(totals.welfare_share, 0)
    for name, amount in parts.items():
        width = min(max(amount / totals.best, 0), room)
        room -= width
        bars.append(f'<i class="{name}" style="width:{width:.1%}"></i>')
    return f'<td class="meter"><div>{"".join(bars)}</div></td>'
