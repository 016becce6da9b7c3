"""Any few paths across town as one small image, in the manner of the lesson's picture."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from html import escape

from poicore.formatting import printable

WIDTH = 800
LEFT, RIGHT = 150, 650  # where the straight part of each road begins and ends
LANE_HEIGHT = 112
ICON = 25  # the width of one PoI
MOST_CARS = 14  # that fit on one road
SMALL_CARS = 10  # in a small picture, for all the drivers
LONGEST_NAME = 22

# A cup, a sight and a shopping bag, side by side.
_ICONS = (
    "M5 8h11v2h2a3.5 3.5 0 0 1 0 7h-2.4a5 5 0 0 1-4.6 3h-1a5 5 0 0 1-5-5z"
    "M37 4l2.6 5.8 6.4.6-4.8 4.2 1.4 6.2L37 17.6l-5.6 3.2 1.4-6.2L28 10.4l6.4-.6z"
    "M55 10h3v-1a4 4 0 0 1 8 0v1h3l1 11h-16z"
)
_PATTERNS = {
    "unfound": "<use href='#icons' fill='none' stroke='#808080'/>",
    "found": "<use href='#icons' fill='#f5b400' stroke='#7a5200'/>",
    "withheld": "<use href='#icons' fill='#ccc' stroke='#888'/>"
    "<path d='M3 22L21 4M28 22L46 4M53 22L71 4' stroke='#d62728' stroke-width='2.5'/>",
}
_CAR = (
    "<g id='car' stroke='#222'><path d='M-14 4v-5l4-1 4-5h11l4 5 5 1v5z'/>"
    "<path d='M-7 5h.1M8 5h.1' stroke-width='6' stroke-linecap='round'/></g>"
)
CAR_COLOURS = {"driver": "#fff", "bot": "#777", "you": "#ffd60a"}


@dataclass(frozen=True)
class Lane:
    """One path. Its three amounts of PoIs are parts of the richest path's, from 0 to 1."""

    name: str
    colour: str
    note: str  # follows its name
    pois: float
    found: float = 0
    withheld: float = 0  # of those found
    cars: Sequence[str] = ()  # keys of CAR_COLOURS


def road_picture(lanes: Sequence[Lane]) -> str:
    """An HTML image. It has a ground of its own, so that it reads in either theme."""
    height = LANE_HEIGHT * len(lanes) + 12
    middle = height // 2 + 32
    patterns = "".join(
        f"<pattern id='{name}' width='{3 * ICON}' height='{ICON}' patternUnits='userSpaceOnUse'>"
        f"{drawing}</pattern>"
        for name, drawing in _PATTERNS.items()
    )
    roads = "".join(_road(lane, at * LANE_HEIGHT, middle) for at, lane in enumerate(lanes))
    home = f"M10 {middle + 22}v-34l26-22 26 22v34z"
    work = f"M{WIDTH - 60} {middle + 22}v-62h50v62z"
    svg = (
        f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {height}' "
        "font-family='sans-serif' font-size='27'>"
        f"<defs><path id='icons' d='{_ICONS}'/>{patterns}{_CAR}</defs>"
        f"<rect width='{WIDTH}' height='{height}' rx='14' fill='#f6f6f2'/>{roads}"
        f"<path d='{home}{work}' fill='#e4e4e4' stroke='#333' stroke-width='3'/></svg>"
    )
    description = " ".join(f"{lane.name}: {lane.note}." for lane in lanes)
    return _image(svg, description, "roads tall" if len(lanes) > 3 else "roads")


def small_roads(colours: Sequence[str], flow: Sequence[float]) -> str:
    """An HTML image with no words: a road for each path, paler if it is empty, and its cars."""
    # A share is NaN where nothing was solved, and that road is empty too.
    cars = [round(SMALL_CARS * share) if share >= 0.005 else None for share in flow]
    return _small_roads(tuple(colours), tuple(cars))


@lru_cache(maxsize=512)  # most frames of a drag have the same few cars
def _small_roads(colours: tuple[str, ...], loads: tuple[int | None, ...]) -> str:
    spacing = 150 / len(colours)
    width = min(0.8 * spacing, 26)
    roads = []
    for j, (colour, load) in enumerate(zip(colours, loads, strict=True)):
        y = round(spacing * (j + 0.5), 1)
        used = load is not None
        roads.append(
            f"<path d='M20 75C45 75 40 {y} 75 {y}H325C360 {y} 355 75 380 75' fill='none' "
            f"stroke='{colour}' stroke-width='{width:.1f}' opacity='{1 if used else 0.25}'/>"
        )
        cars = load or 0
        for at in range(cars):
            roads.append(f"<use href='#car' x='{round(60 + 280 * (at + 0.5) / cars)}' y='{y}'/>")
    svg = (
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 -4 400 158' fill='#fff'>"
        f"<defs>{_CAR}</defs>{''.join(roads)}"
        "<path d='M2 92V68l17-14 17 14v24zM366 92V52h32v40z' fill='#e4e4e4' stroke='#333'/></svg>"
    )
    in_use = sum(load is not None for load in loads)
    return _image(svg, f"Drivers take {in_use} of {len(colours)} paths.")


def _image(svg: str, description: str, classes: str = "roads") -> str:
    source = svg.replace("%", "%25").replace("#", "%23").replace("&", "%26").replace('"', "%22")
    source = source.replace("<", "%3C").replace(">", "%3E")  # urllib's quote takes 20 times as long
    return f'<img class="{classes}" alt="{escape(description)}" src="data:image/svg+xml,{source}">'


def _road(lane: Lane, top: int, middle: int) -> str:
    y = top + 94
    course = (
        f"M40 {middle}C{LEFT - 50} {middle} {LEFT - 70} {y} {LEFT} {y}"
        f"H{RIGHT}C{RIGHT + 70} {y} {RIGHT + 50} {middle} {WIDTH - 40} {middle}"
    )
    name = printable(lane.name)
    if len(name) > LONGEST_NAME:
        name = f"{name[: LONGEST_NAME - 1]}…"
    return (
        f"<path d='{course}' fill='none' stroke='{lane.colour}' stroke-width='32'/>"
        f"<text x='{WIDTH // 2}' y='{top + 43}' text-anchor='middle' fill='#111'>"
        f"<tspan font-weight='bold'>{escape(name)}:</tspan> {escape(lane.note)}</text>"
        f"<g transform='translate({LEFT} {top + 51})'>{_pois(lane)}</g>{_cars(lane, y)}"
    )


def _pois(lane: Lane) -> str:
    """A row of icons: the withheld, then the rest of the found, then those that nobody found."""
    slots = (RIGHT - LEFT) // ICON
    ends = {
        "withheld": round(slots * lane.withheld),
        "found": round(slots * lane.found),
        "unfound": max(round(slots * lane.pois), 1),
    }
    stretches = []
    start = 0
    for pattern, end in ends.items():
        if end > start:
            place = f"x='{ICON * start}' width='{ICON * (end - start)}' height='{ICON}'"
            stretches.append(f"<rect {place} fill='url(#{pattern})'/>")
            start = end
    return "".join(stretches)


def _cars(lane: Lane, y: int) -> str:
    spacing = (RIGHT - LEFT) / max(len(lane.cars), 1)
    return "".join(
        f"<use href='#car' x='{round(LEFT + spacing * (at + 0.5))}' y='{y}' "
        f"fill='{CAR_COLOURS[kind]}'/>"
        for at, kind in enumerate(lane.cars)
    )
