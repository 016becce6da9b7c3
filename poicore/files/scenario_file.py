"""The scenario file, version 1."""

import json
import os
import re
from dataclasses import asdict
from typing import Any

from poicore.curves import Coverage, Curve, Power
from poicore.errors import InputError, quoted
from poicore.files.decoding import decode
from poicore.files.lenient_json import parse_json
from poicore.files.limits import MEGABYTE
from poicore.files.raw_bytes import read_file, unpacked
from poicore.formatting import int_if_whole
from poicore.scenario import Path, Scenario, UserType

VERSION = 1
MAX_SIZE = MEGABYTE
CURVES: dict[str, tuple[type[Coverage | Power], str]] = {
    "coverage": (Coverage, "users"),
    "power": (Power, "exponent"),
}


def load_scenario(path: str | os.PathLike[str]) -> Scenario:
    """Read a scenario file. Raises InputError, naming the field, if it cannot be used."""
    return read_scenario(read_file(os.fspath(path), MAX_SIZE))[0]


def read_scenario(data: bytes) -> tuple[Scenario, tuple[str, ...]]:
    """The scenario, and notes on anything that had to be guessed."""
    text, notes = decode(unpacked(data, MAX_SIZE))
    document = parse_json(text)
    version = _number(_field(document, "", "version"))
    if version != VERSION or isinstance(version, bool):
        raise InputError(f"version {quoted(version)} is unknown: this release reads version 1")
    paths, types, utility = (_field(document, "", key) for key in ("paths", "types", "utility"))
    return Scenario(paths_from(paths), types_from(types), curve_from(utility)), notes


def scenario_to_json(scenario: Scenario) -> str:
    """The scenario as the text of a version 1 file."""

    def lines(items: Any) -> str:
        return ",\n".join(f"    {json.dumps(record(item), ensure_ascii=False)}" for item in items)

    return (
        f'{{\n  "version": {VERSION},\n'
        f'  "paths": [\n{lines(scenario.paths)}\n  ],\n'
        f'  "types": [\n{lines(scenario.types)}\n  ],\n'
        f'  "utility": {json.dumps(curve_record(scenario.utility))}\n}}\n'
    )


def record(item: Path | UserType) -> dict[str, object]:
    if isinstance(item, Path):
        return {"name": item.name, "cost": int_if_whole(item.cost), "pois": int_if_whole(item.pois)}
    preferences = [int_if_whole(value) for value in item.preferences]
    return {"name": item.name, "share": int_if_whole(item.share), "preferences": preferences}


def curve_record(curve: Curve) -> dict[str, object]:
    for kind, (family, _) in CURVES.items():
        if isinstance(curve, family):
            return {
                "kind": kind,
                **{key: int_if_whole(value) for key, value in asdict(curve).items()},
            }
    raise InputError("utility: only the coverage and power curves can be saved")


def paths_from(value: object) -> list[Path]:
    return [
        Path(
            _name(item, f"Path {j + 1}"),
            _number(_field(item, f"paths[{j}]", "cost")),
            _number(_field(item, f"paths[{j}]", "pois")),
        )
        for j, item in enumerate(_list(value, "paths"))
    ]


def types_from(value: object) -> list[UserType]:
    types = []
    for i, item in enumerate(_list(value, "types")):
        where = f"types[{i}]"
        row = _list(_field(item, where, "preferences"), f"{where}.preferences")
        share = _number(_field(item, where, "share"))
        types.append(UserType(_name(item, f"Type {i + 1}"), share, [_number(w) for w in row]))
    return types


def curve_from(value: object) -> Curve:
    kind = _field(value, "utility", "kind")
    if not isinstance(kind, str) or kind.strip().lower() not in CURVES:
        raise InputError(f"utility.kind must be 'coverage' or 'power', not {quoted(kind)}")
    family, parameter = CURVES[kind.strip().lower()]
    return family(_number(_field(value, "utility", parameter)))


def _matches(item: object, key: str) -> list[Any]:
    fields = item.items() if isinstance(item, dict) else ()
    return [value for name, value in fields if name.strip().lower() == key]


def _field(item: object, where: str, key: str) -> Any:
    if not isinstance(item, dict):
        raise InputError(f"{where or 'the scenario'} must be a JSON object with the field {key}")
    values = _matches(item, key)
    if len(values) != 1:
        problem = "is given twice" if values else "is missing"
        raise InputError(f"{where}{'.' if where else ''}{key} {problem}")
    return values[0]


def _name(item: object, default: str) -> Any:
    name = next(iter(_matches(item, "name")), None)
    return default if name is None else str(name) if type(name) is int else name


def _list(value: object, where: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{where} must be a list, not {quoted(value)}")
    return value


def _number(value: Any) -> Any:
    """A number, also if it is written in quotes. Anything else is left for Scenario to refuse."""
    quoted_number = isinstance(value, str) and re.fullmatch(
        r"\s*[-+]?\d{1,20}(\.\d+)?([eE][-+]?\d+)?\s*", value
    )
    return float(value) if quoted_number else value
