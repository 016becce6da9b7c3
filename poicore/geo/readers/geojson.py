"""GeoJSON: the features of any document, and routes from its lines."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from poicore.arrays import Floats
from poicore.errors import InputError, quoted
from poicore.files.text import MAX_ROWS, decode, parse_json, unpacked
from poicore.geo.geometry import Route
from poicore.scenario import MAX_NAME, MAX_PATHS


def features(document: Any) -> Iterator[tuple[int, str, Any, dict[str, Any]]]:
    """Each feature's number, geometry type, coordinates and properties."""
    entries = document.get("features", [document]) if isinstance(document, dict) else document
    if not isinstance(entries, list):
        raise InputError("not GeoJSON: there is no list of features")
    for number, feature in enumerate(entries, 1):
        feature = feature if isinstance(feature, dict) else {}
        geometry, properties = feature.get("geometry", feature), feature.get("properties")
        members = geometry.get("geometries") if isinstance(geometry, dict) else None
        for member in members if isinstance(members, list) and members else [geometry]:
            member = member if isinstance(member, dict) else {}
            kind = str(member.get("type", "")).lower()
            yield (
                number,
                kind,
                member.get("coordinates"),
                properties if isinstance(properties, dict) else {},
            )


def read_routes(data: bytes) -> tuple[tuple[Route, ...], tuple[str, ...]]:
    """One route for each named line, with notes. Lines that share a name are one route."""
    text, notes = decode(unpacked(data))
    parts: dict[str, list[Floats]] = {}
    others = points = 0
    for number, kind, coordinates, properties in features(parse_json(text)):
        if kind not in ("linestring", "multilinestring"):
            others += 1
            continue
        labels = {key.strip().lower(): value for key, value in properties.items()}
        name = next((labels[key] for key in ("name", "title", "route") if labels.get(key)), "")
        name = str(name).strip().encode(errors="replace").decode() or f"Route {number}"
        if len(name) > MAX_NAME:
            raise InputError(f"feature {number}: the name is longer than {MAX_NAME} characters")
        several = kind == "multilinestring" and isinstance(coordinates, list) and coordinates
        for line in coordinates if several else [coordinates]:
            parts.setdefault(name, []).append(_line(line, f"route {quoted(name)}"))
            points += len(line)
        if len(parts) > MAX_PATHS or points > MAX_ROWS:
            raise InputError(f"more than the limit of {MAX_PATHS} routes or {MAX_ROWS:,} points")
    if not parts:
        raise InputError("no routes found: they must be GeoJSON LineString features")
    if others:
        notes += (f"Features left out because they are not lines: {others:,}.",)
    return tuple(Route(name, tuple(lines)) for name, lines in parts.items()), notes


def _line(coordinates: Any, where: str) -> Floats:
    try:
        line = np.array([(point[1], point[0]) for point in coordinates], dtype=float)
    except (TypeError, ValueError, LookupError, OverflowError):
        line = np.empty((0, 2))
    if line.ndim != 2 or len(line) < 2 or not np.isfinite(line).all():
        raise InputError(f"{where}: coordinates must be two or more [longitude, latitude] pairs")
    latitude, longitude = np.abs(line).max(axis=0)
    if max(latitude, longitude) > 180:
        raise InputError(f"{where}: the coordinates look projected; export them as WGS 84 degrees")
    if latitude > 90:
        raise InputError(f"{where}: the coordinates look swapped; GeoJSON puts longitude first")
    return line
