"""Routes from a file of any format that we read. Lines that share a name are one route."""

import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, pairwise

import numpy as np

from poicore.arrays import Floats
from poicore.errors import InputError, quoted
from poicore.files.text import MAX_ROWS
from poicore.geo.geometry import Route
from poicore.geo.readers import city_file
from poicore.geo.readers.features import Feature, Shape
from poicore.geo.readers.headers import words_of
from poicore.geo.readers.sources import Source, open_source
from poicore.geo.readers.table_lines import feed_lines, table_lines, too_many_routes
from poicore.geo.tracing import traced
from poicore.scenario import MAX_NAME, MAX_PATHS
from poicore.wording import printable

MAX_PIECES = 50_000  # that do not continue the piece before them
_NAMES = ("name", "nom", "nombre", "nome", "naam", "navn", "nazwa", "bezeichnung", "title", "label")
_ROUTES = ("route", "rte", "line", "linie", "ligne", "linea", "ruta", "street", "road", "trail")


@lru_cache(maxsize=2048)
def _name_rank(key: str) -> int | None:
    """The lower, the better a property names a route; None if it does not."""
    words = words_of(key)
    whole = "".join(words)
    naming, routing = "name" in whole or any(w in _NAMES for w in words), whole.startswith(_ROUTES)
    tests = (
        whole == "name",
        whole == "title",
        whole == "route",
        naming and routing and "short" not in whole,
        naming and routing,
        naming and not whole.startswith(("agency", "city", "county", "file", "operator", "user")),
        whole in (*_ROUTES, "ref"),
        (routing or whole.startswith("shape"))
        and whole.endswith(("id", "no", "nr", "num", "number")),
    )
    return next((rank for rank, passed in enumerate(tests) if passed), None)


def _name_key(feature: Feature) -> str | None:
    ranks = {key: _name_rank(key) for key, value in feature.properties.items() if value.strip()}
    return min(
        (key for key in ranks if ranks[key] is not None),
        key=lambda key: ranks[key] or 0,
        default=None,
    )


def _tidy(name: str) -> str:
    """So that names that look the same are the same."""
    return " ".join(printable(unicodedata.normalize("NFC", name)).split())


def _features(source: Source) -> Iterator[Feature]:
    if source.feed:
        return feed_lines(source.feed)
    return source.features or table_lines(source.rows or iter(()))


def _suits(source: Source) -> None:
    if not any(feature.of_kind("line") for feature in _features(source)):
        raise InputError("no routes")


def read_routes(data: bytes) -> tuple[tuple[Route, ...], tuple[str, ...]]:
    """The routes, and notes on how they were read."""
    source = open_source(data, _suits)
    drawn: dict[str, Shape] = {}
    keys, others, points, pieces = dict[str | None, None](), 0, 0, 0
    for feature in _features(source):
        lines = [shape for shape in feature.of_kind("line") if _has_a_line(shape)]
        others += not lines
        if not lines:
            continue
        keys[key := _name_key(feature)] = None
        name = _tidy(feature.properties[key]) if key else f"Route {feature.number}"
        if len(name) > MAX_NAME:
            raise InputError(
                f"feature {feature.number}: the name is longer than {MAX_NAME} characters"
            )
        for shape in lines:
            _check(shape, f"route {quoted(name)}")
            pieces += _append(drawn.setdefault(name, Shape("line")), shape)
            if len(drawn) > MAX_PATHS:
                raise too_many_routes()
            if (points := points + len(shape)) > MAX_ROWS or pieces > MAX_PIECES:
                raise InputError(
                    f"the routes have more than the limit of {MAX_ROWS:,} points or "
                    f"{MAX_PIECES:,} separate pieces"
                )
    if not drawn:
        raise InputError(
            "no routes found: they must be lines of two or more positions, in GeoJSON, KML, GPX, "
            "GTFS shapes or WKT"
        )
    notes = [*source.notes]
    if named_by := [quoted(key) for key in keys if key]:
        notes.append(f"Routes are named by {', '.join(named_by[:3])}.")
    if None in keys:
        notes.append("Each line with no name is a route of its own.")
    if others and city_file.MARK not in source.head:
        notes.append(f"Features left out because they are not lines: {others:,}.")
    routes, remarks = traced({name: _lines(shape) for name, shape in drawn.items()})
    return routes, (*notes, *remarks)


def _has_a_line(shape: Shape) -> bool:
    return bool((np.diff(shape.breaks, prepend=0) > 1).any())


def _lines(shape: Shape) -> list[Floats]:
    return np.split(shape.points, shape.breaks[:-1])


def _append(route: Shape, shape: Shape) -> int:
    """Returns how many more pieces the route has: one that continues the last adds none."""
    before = len(route.breaks)
    for start, end in pairwise(chain([0], shape.breaks)):
        if end - start == 1:  # a lone fix, as a GPS leaves between two pauses
            continue
        values = shape.values[2 * start : 2 * end]
        if route.breaks and route.values[-2:] == values[:2]:
            route.breaks.pop()
            del values[:2]
        route.values.extend(values)
        route.end_line()
    return len(route.breaks) - before


def _check(shape: Shape, where: str) -> None:
    if not np.isfinite(shape.points).all():
        raise InputError(f"{where}: coordinates must be two or more [longitude, latitude] pairs")
    latitude, longitude = np.abs(shape.points).max(axis=0)
    if max(latitude, longitude) > 180:
        raise InputError(f"{where}: the coordinates look projected; export them as WGS 84 degrees")
    if latitude > 90:
        raise InputError(f"{where}: the coordinates look swapped; longitude comes first")
