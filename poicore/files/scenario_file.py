"""Read and write the scenario file, version 1. docs/formats.md describes it.

A record is one JSON object of the file: a path, a type or the curve. Links hold records too.
"""

import json
import os
import re
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from poicore.curves import Coverage, Curve, Power
from poicore.errors import InputError, quoted
from poicore.files.decoding import decode
from poicore.files.lenient_json import parse_json
from poicore.files.limits import MEGABYTE
from poicore.files.raw_bytes import read_file, unpack_gzip
from poicore.formatting import int_if_whole
from poicore.scenario import Path, Scenario, UserType, check_is_scenario

FILE_VERSION = 1
MAX_SCENARIO_BYTES = MEGABYTE  # bytes, once unpacked
# For each `kind` of curve, its class and the field that holds its parameter.
CURVE_KINDS: dict[str, tuple[type[Coverage | Power], str]] = {
    "coverage": (Coverage, "users"),
    "power": (Power, "exponent"),
}
_NUMBER = re.compile(r"\s*[-+]?\d{1,20}(\.\d+)?([eE][-+]?\d+)?\s*")


def load_scenario(path: str | os.PathLike[str]) -> Scenario:
    """Read a scenario file, and return its `Scenario`.

    Args:
        path: A JSON file, as `scenario_to_json` writes it and as the dashboard's Share saves it.

    Raises:
        InputError: If the file cannot be used. The message names the field that is wrong.

    >>> import pathlib, tempfile, poicore
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "game.json")
    ...     _ = file.write_text(scenario_to_json(poicore.los_angeles()), encoding="utf-8")
    ...     load_scenario(file) == poicore.los_angeles()
    True
    """
    if not isinstance(path, str | bytes | os.PathLike):
        raise InputError(f"path must be the name of a file, not {quoted(path)}")
    scenario, _notes = read_scenario(read_file(os.fspath(path), MAX_SCENARIO_BYTES))
    return scenario


def read_scenario(data: bytes) -> tuple[Scenario, tuple[str, ...]]:
    """The scenario in a file's bytes, and notes on anything that had to be guessed."""
    text, notes = decode(unpack_gzip(data, MAX_SCENARIO_BYTES))
    document = parse_json(text)
    version = _unquoted_number(_field(document, "version"))
    if version != FILE_VERSION or isinstance(version, bool):
        raise InputError(f"version {quoted(version)} is unknown: this release reads version 1")
    paths = _field(document, "paths")
    types = _field(document, "types")
    utility = _field(document, "utility")
    return Scenario(parse_paths(paths), parse_types(types), parse_curve(utility)), notes


def scenario_to_json(scenario: Scenario) -> str:
    """Return the text of a scenario file, which `load_scenario` and the dashboard can open.

    Args:
        scenario: The game to save. One with a `Concave` curve raises InputError.

    >>> import json, poicore
    >>> text = scenario_to_json(poicore.los_angeles())
    >>> json.loads(text)["utility"]
    {'kind': 'coverage', 'users': 2000}
    """
    check_is_scenario(scenario)
    return (
        "{\n"
        f'  "version": {FILE_VERSION},\n'
        f'  "paths": [\n{_record_lines(scenario.paths)}\n  ],\n'
        f'  "types": [\n{_record_lines(scenario.types)}\n  ],\n'
        f'  "utility": {json.dumps(curve_to_record(scenario.utility))}\n'
        "}\n"
    )


def _record_lines(items: Iterable[Path | UserType]) -> str:
    """The inside of a JSON list, with one path or type a line so that it is easy to edit."""
    return ",\n".join(f"    {json.dumps(to_record(item), ensure_ascii=False)}" for item in items)


def to_record(item: Path | UserType) -> dict[str, object]:
    """A path or a type as the file holds it. Links rely on the order of the fields."""
    if isinstance(item, Path):
        return {"name": item.name, "cost": int_if_whole(item.cost), "pois": int_if_whole(item.pois)}
    preferences = [int_if_whole(value) for value in item.preferences]
    return {"name": item.name, "share": int_if_whole(item.share), "preferences": preferences}


def curve_to_record(curve: Curve) -> dict[str, object]:
    """A curve as the file holds it: its kind, then its parameter. Other curves raise InputError."""
    for kind, (family, _) in CURVE_KINDS.items():
        if isinstance(curve, family):
            parameters = {field: int_if_whole(value) for field, value in asdict(curve).items()}
            return {"kind": kind, **parameters}
    raise InputError("utility: only the coverage and power curves can be saved")


def parse_paths(records: object) -> list[Path]:
    """The paths in a JSON list of records. Their values are left for Scenario to check."""
    paths = []
    for j, record in enumerate(_checked_list(records, "paths")):
        location = f"paths[{j}]"
        name = _name(record, default=f"Path {j + 1}")
        cost = _unquoted_number(_field(record, "cost", location))
        pois = _unquoted_number(_field(record, "pois", location))
        paths.append(Path(name, cost, pois))
    return paths


def parse_types(records: object) -> list[UserType]:
    """The types in a JSON list of records. Their values are left for Scenario to check."""
    types = []
    for i, record in enumerate(_checked_list(records, "types")):
        location = f"types[{i}]"
        name = _name(record, default=f"Type {i + 1}")
        row = _checked_list(_field(record, "preferences", location), f"{location}.preferences")
        preferences = [_unquoted_number(value) for value in row]
        share = _unquoted_number(_field(record, "share", location))
        types.append(UserType(name, share, preferences))
    return types


def parse_curve(record: object) -> Curve:
    """The curve in a JSON record. Its parameter is left for Scenario to check."""
    kind = _field(record, "kind", location="utility")
    if not isinstance(kind, str) or kind.strip().lower() not in CURVE_KINDS:
        raise InputError(f"utility.kind must be 'coverage' or 'power', not {quoted(kind)}")
    family, parameter_field = CURVE_KINDS[kind.strip().lower()]
    parameter = _field(record, parameter_field, location="utility")
    return family(_unquoted_number(parameter))


def _field(record: object, key: str, location: str = "") -> Any:
    """The value of a field that must be given exactly once.

    `location` names the record in messages, as in "paths[0]". It is empty for the whole file.
    """
    if not isinstance(record, dict):
        raise InputError(f"{location or 'the scenario'} must be a JSON object with the field {key}")
    values = _values_named(record, key)
    if len(values) != 1:
        full_name = f"{location}.{key}" if location else key
        problem = "is given twice" if values else "is missing"
        raise InputError(f"{full_name} {problem}")
    return values[0]


def _values_named(record: object, key: str) -> list[Any]:
    """The values of the record's fields with this name, whatever their case or outer spaces."""
    if not isinstance(record, dict):
        return []
    return [value for name, value in record.items() if name.strip().lower() == key]


def _name(record: object, default: str) -> Any:
    """The record's name, or the default if it has none. A whole number is taken as text."""
    names = _values_named(record, "name")
    if not names or names[0] is None:
        return default
    name = names[0]
    return str(name) if type(name) is int else name


def _checked_list(value: object, location: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{location} must be a list, not {quoted(value)}")
    return value


def _unquoted_number(value: Any) -> Any:
    """The number, if the value is one written in quotes. Any other value is returned as it is."""
    if isinstance(value, str) and _NUMBER.fullmatch(value):
        return float(value)
    return value
