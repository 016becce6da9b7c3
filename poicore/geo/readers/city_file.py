"""A whole city as one GeoJSON file, version 1: its routes, its places and its reach."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from poicore.errors import InputError, quoted
from poicore.formatting import int_if_whole
from poicore.geo.city import MAX_REACH, City
from poicore.geo.geometry import inside
from poicore.geo.readers.step3_records.by_format import open_source

MARK = "poicore"  # a member of the collection, before its features
VERSION = 1
MANY = 100_000  # places; beyond this those with equal counts share a feature, to fit the size limit


@dataclass(frozen=True)
class SavedCity:
    reach: int
    credit: str


def saved_city(data: bytes) -> SavedCity | None:
    """What a file says of itself, if it is a city file."""
    try:
        head = open_source(data, lambda source: None).head
    except InputError:
        return None
    if not isinstance(about := head.get(MARK), dict):
        return None
    if about.get("version") != VERSION:
        raise InputError(
            f"city version {quoted(about.get('version'))} is unknown: this release reads 1"
        )
    if type(reach := about.get("reach")) is not int or not 1 <= reach <= MAX_REACH:
        raise InputError(f"the city's reach must be 1 to {MAX_REACH} metres, not {quoted(reach)}")
    return SavedCity(reach, str(head.get("attribution", ""))[:200])


def _feature(kind: str, coordinates: Any, **properties: object) -> str:
    geometry = {"type": kind, "coordinates": coordinates}
    record = {"type": "Feature", "properties": properties, "geometry": geometry}
    return json.dumps(record, ensure_ascii=False, separators=(",", ":"))


def _features(city: City) -> Iterator[str]:
    for route in city.routes:
        lines = [line[:, ::-1].round(7).tolist() for line in route.lines]
        several = len(lines) > 1
        yield _feature(
            "Multi" * several + "LineString", lines if several else lines[0], name=route.name
        )
    kept = inside(city.places.points, city.box) if city.box else slice(None)
    points, weights = city.places.points[kept, ::-1].round(7), city.places.weights[kept]
    order = np.argsort(weights, kind="stable") if len(points) > MANY else np.arange(len(points))
    edges = np.flatnonzero(np.diff(weights[order])) + 1 if len(points) > MANY else order[1:]
    for group in np.split(
        order, np.union1d(edges, np.arange(MANY // 10, len(order), MANY // 10)).astype(int)
    ):
        if len(group) == 1:
            yield _feature(
                "Point", points[group[0]].tolist(), count=int_if_whole(weights[group[0]])
            )
        elif len(group):
            yield _feature(
                "MultiPoint", points[group].tolist(), count=int_if_whole(weights[group].sum())
            )


def to_geojson(city: City) -> str:
    head = {"type": "FeatureCollection", MARK: {"version": VERSION, "reach": int(city.reach)}}
    head |= {"attribution": city.credit} if city.credit else {}
    features = ",\n".join(_features(city))
    return f'{json.dumps(head, ensure_ascii=False)[:-1]}, "features": [\n{features}\n]}}\n'
