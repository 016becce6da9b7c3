"""A whole city as one GeoJSON file, version 1: its routes, its places and its reach.

Its routes and places are read as any GeoJSON's are. This writes it, and reads what else it says.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from poicore.arrays import Floats
from poicore.errors import InputError, quoted
from poicore.formatting import int_if_whole
from poicore.geo.city import MAX_REACH, City
from poicore.geo.geometry import Route, inside
from poicore.geo.readers.step1_open.unpack import open_file
from poicore.geo.readers.step3_records.by_format import Records, records_of

CITY_KEY = "poicore"  # a member of the collection, before its features, that marks a city file
VERSION = 1
DECIMALS = 7  # of a degree: about a centimetre
# With more places than this, those with equal counts share features, to fit the limit on size.
MAX_SEPARATE_PLACES = 100_000
_MAX_CREDIT_LENGTH = 200  # characters


@dataclass(frozen=True)
class SavedCity:
    """What a city file says beside its routes and places."""

    reach: int  # metres from a route within which a place counts
    credit: str  # for the source of its places; may be empty


def is_city_file(records: Records) -> bool:
    """Return whether these records are a city file's, and so rightly both points and lines."""
    return CITY_KEY in records.metadata


def read_saved_city(data: bytes) -> SavedCity | None:
    """Return a city file's reach and credit, or None for any other file, readable or not.

    Raises InputError for a city file of an unknown version, or with an impossible reach.
    """
    try:
        metadata = records_of(open_file(data, check_member=records_of)).metadata
    except InputError:
        return None
    settings = metadata.get(CITY_KEY)
    if not isinstance(settings, dict):
        return None
    version = _whole_if_possible(settings.get("version"))
    if version != VERSION:
        raise InputError(f"city version {quoted(version)} is unknown: this release reads {VERSION}")
    reach = _whole_if_possible(settings.get("reach"))
    if type(reach) is not int or not 1 <= reach <= MAX_REACH:  # isinstance would let True pass
        raise InputError(f"the city's reach must be 1 to {MAX_REACH} metres, not {quoted(reach)}")
    credit = str(metadata.get("attribution", ""))
    return SavedCity(reach, credit[:_MAX_CREDIT_LENGTH])


def _whole_if_possible(value: object) -> object:
    """Return 120 for 120.0 or "120", as other programs rewrite it, and any other value as it is."""
    whole_number = re.fullmatch(r"(\d{1,9})(\.0+)?", str(value))
    return int(whole_number[1]) if whole_number else value


def to_geojson(city: City) -> str:
    """Return the text of a city's file, with one feature a line."""
    settings = {"version": VERSION, "reach": int(city.reach)}
    metadata = {"type": "FeatureCollection", CITY_KEY: settings}
    if city.credit:
        metadata["attribution"] = city.credit
    opening = json.dumps(metadata, ensure_ascii=False).removesuffix("}")
    features = ",\n".join(_city_features(city))
    return f'{opening}, "features": [\n{features}\n]}}\n'


def _city_features(city: City) -> Iterator[str]:
    """Yield the JSON of each route, and then of the places that are inside the city's box."""
    for route in city.routes:
        yield _route_feature(route)

    in_box = inside(city.places.points, city.box) if city.box else slice(None)
    positions = city.places.points[in_box, ::-1].round(DECIMALS)  # longitude first
    weights = city.places.weights[in_box]
    for group in _group_places(weights):
        if len(group) == 1:
            index = group[0]
            yield _feature("Point", positions[index].tolist(), count=int_if_whole(weights[index]))
        elif len(group) > 1:
            count = int_if_whole(weights[group].sum())
            yield _feature("MultiPoint", positions[group].tolist(), count=count)


def _route_feature(route: Route) -> str:
    lines = [line[:, ::-1].round(DECIMALS).tolist() for line in route.lines]
    if len(lines) > 1:
        return _feature("MultiLineString", lines, name=route.name)
    return _feature("LineString", lines[0], name=route.name)


def _group_places(weights: Floats) -> list[np.ndarray]:
    """Return, for each feature, the indices of its places: just one, unless there are very many.

    A feature's count is divided evenly when it is read, so only equal weights may share one.
    """
    if len(weights) <= MAX_SEPARATE_PLACES:
        indices = np.arange(len(weights))
        return np.split(indices, indices[1:])
    by_weight = np.argsort(weights, kind="stable")
    weight_changes = np.flatnonzero(np.diff(weights[by_weight])) + 1
    max_group_size = MAX_SEPARATE_PLACES // 10
    regular_cuts = np.arange(max_group_size, len(weights), max_group_size)
    return np.split(by_weight, np.union1d(weight_changes, regular_cuts))


def _feature(geometry_type: str, coordinates: Any, **properties: object) -> str:
    """Return one GeoJSON feature as compact JSON."""
    geometry = {"type": geometry_type, "coordinates": coordinates}
    feature = {"type": "Feature", "properties": properties, "geometry": geometry}
    return json.dumps(feature, ensure_ascii=False, separators=(",", ":"))
