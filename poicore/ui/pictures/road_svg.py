"""Draw a few paths across town as one SVG image, in the manner of the lesson's picture.

Lengths are in the units of the SVG's view box, with y growing downward.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from html import escape

from poicore.formatting import printable

MAX_CARS = 14  # that fit on one road of the full picture
_WIDTH = 800
_LEFT = 150  # where the straight part of each road begins
_RIGHT = 650  # and where it ends
_LANE_HEIGHT = 112
_ICON_SIZE = 25  # the width and height of one PoI
_MAX_NAME_LENGTH = 22  # characters
_SMALL_PICTURE_CARS = 10  # stand for all the drivers
_MIN_VISIBLE_FLOW = 0.005  # in the small picture, a road with less looks empty

# A cup, a sight and a shopping bag, side by side.
_ICONS = (
    "M5 8h11v2h2a3.5 3.5 0 0 1 0 7h-2.4a5 5 0 0 1-4.6 3h-1a5 5 0 0 1-5-5z"
    "M37 4l2.6 5.8 6.4.6-4.8 4.2 1.4 6.2L37 17.6l-5.6 3.2 1.4-6.2L28 10.4l6.4-.6z"
    "M55 10h3v-1a4 4 0 0 1 8 0v1h3l1 11h-16z"
)
_POI_PATTERNS = {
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
# "%" comes first, or the other codes would be escaped again.
_URL_ESCAPES = {"%": "%25", "#": "%23", "&": "%26", '"': "%22", "<": "%3C", ">": "%3E"}


@dataclass(frozen=True)
class Lane:
    """What is drawn for one path. Its three amounts of PoIs are parts of the richest path's."""

    name: str
    colour: str
    note: str  # follows its name
    pois: float
    found: float = 0
    withheld: float = 0  # these are counted in `found` too
    cars: Sequence[str] = ()  # a key of CAR_COLOURS for each car


def road_picture_html(lanes: Sequence[Lane]) -> str:
    """An HTML image of a road for each lane, from home to work, with its label, PoIs and cars.

    It has a background of its own, so that it reads in either theme.
    """
    height = _LANE_HEIGHT * len(lanes) + 12
    junction_y = height // 2 + 32  # where the roads meet, at home and at work
    patterns = "".join(_poi_pattern(name, drawing) for name, drawing in _POI_PATTERNS.items())
    roads = "".join(
        _lane_svg(lane, top=j * _LANE_HEIGHT, junction_y=junction_y) for j, lane in enumerate(lanes)
    )
    home = f"M10 {junction_y + 22}v-34l26-22 26 22v34z"
    work = f"M{_WIDTH - 60} {junction_y + 22}v-62h50v62z"
    svg = (
        f"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {_WIDTH} {height}' "
        "font-family='sans-serif' font-size='27'>"
        f"<defs><path id='icons' d='{_ICONS}'/>{patterns}{_CAR}</defs>"
        f"<rect width='{_WIDTH}' height='{height}' rx='14' fill='#f6f6f2'/>{roads}"
        f"<path d='{home}{work}' fill='#e4e4e4' stroke='#333' stroke-width='3'/></svg>"
    )
    description = " ".join(f"{lane.name}: {lane.note}." for lane in lanes)
    css_classes = "roads tall" if len(lanes) > 3 else "roads"
    return _image_html(svg, description, css_classes)


def _poi_pattern(name: str, drawing: str) -> str:
    """An SVG pattern that repeats a drawing of the three icons along a row."""
    return (
        f"<pattern id='{name}' width='{3 * _ICON_SIZE}' height='{_ICON_SIZE}' "
        f"patternUnits='userSpaceOnUse'>{drawing}</pattern>"
    )


def _lane_svg(lane: Lane, top: int, junction_y: int) -> str:
    """One path, from `top` down: its label, its PoIs, and its road with the cars on it."""
    label_y = top + 43
    pois_y = top + 51
    road_y = top + 94
    from_home = f"M40 {junction_y}C{_LEFT - 50} {junction_y} {_LEFT - 70} {road_y} {_LEFT} {road_y}"
    straight = f"H{_RIGHT}"
    to_work = f"C{_RIGHT + 70} {road_y} {_RIGHT + 50} {junction_y} {_WIDTH - 40} {junction_y}"
    course = from_home + straight + to_work

    name = printable(lane.name)
    if len(name) > _MAX_NAME_LENGTH:
        name = f"{name[: _MAX_NAME_LENGTH - 1]}…"
    return (
        f"<path d='{course}' fill='none' stroke='{lane.colour}' stroke-width='32'/>"
        f"<text x='{_WIDTH // 2}' y='{label_y}' text-anchor='middle' fill='#111'>"
        f"<tspan font-weight='bold'>{escape(name)}:</tspan> {escape(lane.note)}</text>"
        f"<g transform='translate({_LEFT} {pois_y})'>{_pois_svg(lane)}</g>"
        f"{_cars_svg(lane, road_y)}"
    )


def _pois_svg(lane: Lane) -> str:
    """A row of icons: the withheld, then the rest of the found, then those that nobody found."""
    max_icons = (_RIGHT - _LEFT) // _ICON_SIZE
    # Where each pattern's run of icons ends, counted in icons from the left.
    ends = {
        "withheld": round(max_icons * lane.withheld),
        "found": round(max_icons * lane.found),
        "unfound": max(round(max_icons * lane.pois), 1),
    }
    runs = []
    start = 0
    for pattern, end in ends.items():
        if end > start:
            x = _ICON_SIZE * start
            width = _ICON_SIZE * (end - start)
            runs.append(
                f"<rect x='{x}' width='{width}' height='{_ICON_SIZE}' fill='url(#{pattern})'/>"
            )
            start = end
    return "".join(runs)


def _cars_svg(lane: Lane, road_y: int) -> str:
    """A lane's cars, evenly spaced along the straight part of its road."""
    spacing = (_RIGHT - _LEFT) / max(len(lane.cars), 1)
    cars = []
    for index, occupant in enumerate(lane.cars):
        x = round(_LEFT + spacing * (index + 0.5))
        cars.append(f"<use href='#car' x='{x}' y='{road_y}' fill='{CAR_COLOURS[occupant]}'/>")
    return "".join(cars)


def small_roads_html(colours: Sequence[str], flow: Sequence[float]) -> str:
    """A small HTML image with no text: a road for each path, paler if empty, and its cars."""
    car_counts: list[int | None] = []
    for share in flow:
        if share >= _MIN_VISIBLE_FLOW:
            car_counts.append(round(_SMALL_PICTURE_CARS * share))
        else:  # also for NaN, which is the share where nothing was solved
            car_counts.append(None)
    return _small_roads_html(tuple(colours), tuple(car_counts))


@lru_cache(maxsize=512)  # most frames of a drag have the same few cars
def _small_roads_html(colours: tuple[str, ...], car_counts: tuple[int | None, ...]) -> str:
    """The image for `small_roads_html`. A count is None for an empty road, 0 for a quiet one."""
    spacing = 150 / len(colours)
    road_width = min(0.8 * spacing, 26)
    shapes = []
    for j, (colour, car_count) in enumerate(zip(colours, car_counts, strict=True)):
        y = round(spacing * (j + 0.5), 1)
        opacity = 0.25 if car_count is None else 1
        shapes.append(
            f"<path d='M20 75C45 75 40 {y} 75 {y}H325C360 {y} 355 75 380 75' fill='none' "
            f"stroke='{colour}' stroke-width='{road_width:.1f}' opacity='{opacity}'/>"
        )
        if car_count is None:
            continue
        for index in range(car_count):
            x = round(60 + 280 * (index + 0.5) / car_count)
            shapes.append(f"<use href='#car' x='{x}' y='{y}'/>")

    home_and_work = "M2 92V68l17-14 17 14v24zM366 92V52h32v40z"
    svg = (
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 -4 400 158' fill='#fff'>"
        f"<defs>{_CAR}</defs>{''.join(shapes)}"
        f"<path d='{home_and_work}' fill='#e4e4e4' stroke='#333'/></svg>"
    )
    roads_in_use = sum(car_count is not None for car_count in car_counts)
    return _image_html(svg, f"Drivers take {roads_in_use} of {len(colours)} paths.")


def _image_html(svg: str, description: str, css_classes: str = "roads") -> str:
    """An <img> that holds the SVG in a data URL, and has the description as its alt text."""
    # Quoted by hand, since urllib's quote takes 20 times as long.
    quoted_svg = svg
    for character, code in _URL_ESCAPES.items():
        quoted_svg = quoted_svg.replace(character, code)
    source = f"data:image/svg+xml,{quoted_svg}"
    return f'<img class="{css_classes}" alt="{escape(description)}" src="{source}">'
