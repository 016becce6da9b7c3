"""A scenario as URL parameters, version 1.

The link holds the numbers themselves and not the recipe that drew them, so it outlives any change
to presets or random streams. Each part is read on its own, and a damaged one costs only itself.
"""

import base64
import json
import zlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from poicore.errors import InputError, quoted
from poicore.files.lenient_json import parse_json
from poicore.files.scenario_file import (
    CURVES,
    MAX_SIZE,
    curve_from,
    curve_record,
    paths_from,
    record,
    types_from,
)
from poicore.sandbox.draft import MAX_SEED, Draft
from poicore.sandbox.presets import DEFAULT_PRESET, PRESETS, preset, preset_of
from poicore.sandbox.sliders import move_slider, moves_from_preset
from poicore.scenario import Path, UserType

VERSION = "1"
MAX_MOVES = 40
PARAMETERS = ("v", "preset", "seed", "curve", "paths", "types", "moves")


def to_link(draft: Draft) -> dict[str, str]:
    scenario = draft.scenario
    kind, parameter = curve_record(scenario.utility).values()
    name = preset_of(scenario)
    steps = [draft.base_preset, *(f"{key}-{value:.9g}" for key, value in moves_from_preset(draft))]
    return {
        "v": VERSION,
        **({"preset": name} if name else {}),
        "seed": str(draft.seed),
        "curve": f"{kind}_{parameter}",
        "paths": _pack(scenario.paths),
        "types": _pack(scenario.types),
        **({"moves": "~".join(map(str, steps))} if draft.base_preset and not name else {}),
    }


def from_link(parameters: Mapping[str, str]) -> tuple[Draft, list[str]]:
    """The scenario of a link, and a line for each part of it that was ignored."""
    if parameters.get("v", VERSION) != VERSION:
        version = quoted(parameters["v"])
        return preset(DEFAULT_PRESET), [f"the whole scenario: link version {version} is unknown"]
    ignored = []
    name = parameters.get("preset", DEFAULT_PRESET)
    draft = preset(name if name in PRESETS else DEFAULT_PRESET)
    complete = "paths" in parameters or "types" in parameters or "v" in parameters

    def attempt(key: str, change: Callable[[Draft, str], Draft]) -> None:
        nonlocal draft
        try:
            if key in parameters:
                draft = change(draft, parameters[key])
            elif complete:
                raise InputError("missing, so the link may have been cut short")
        except InputError as error:
            ignored.append(f"{key}: {error}")

    if name not in PRESETS:
        ignored.append(f"preset: there is none called {quoted(name)}")
    start = draft
    attempt("seed", _with_seed)
    # The power curve accepts any paths, so the link's own curve is judged after them.
    attempt("paths", _with_paths)
    attempt("types", _with_types)
    attempt("curve", _with_curve)
    unchanged = draft.scenario == start.scenario and draft.seed == start.seed
    return (start if unchanged else _replayed(draft, parameters.get("moves", ""))), ignored


def _replayed(draft: Draft, text: str) -> Draft:
    """The same scenario with the sliders' memory, such as the boulevards that are out of play.

    The moves are only a hint: they are dropped unless they lead to the link's own numbers.
    """
    base_preset, *steps = text.split("~")[:MAX_MOVES]
    if base_preset not in PRESETS:
        return draft
    with suppress(ValueError):
        again = _with_seed(preset(base_preset), str(draft.seed))
        for step in steps:
            key, _, value = step.partition("-")
            again = move_slider(again, key, float(value))
        if (again := again.with_curve(draft.curve)).scenario == draft.scenario:
            return again
    return replace(draft, base_preset=base_preset)


def _with_seed(draft: Draft, text: str) -> Draft:
    if not (text.isascii() and text.isdigit() and len(text) < 10 and int(text) <= MAX_SEED):
        raise InputError(f"{quoted(text)} is not a whole number from 0 to {MAX_SEED}")
    return draft if int(text) == draft.seed else draft.with_seed(int(text))


def _with_paths(draft: Draft, text: str) -> Draft:
    return draft.with_paths(paths_from(_unpack(text, ("name", "cost", "pois"))))


def _with_types(draft: Draft, text: str) -> Draft:
    types = types_from(_unpack(text, ("name", "share", "preferences")))
    return Draft.of(replace(draft.scenario, types=types), draft.seed)


def _with_curve(draft: Draft, text: str) -> Draft:
    kind, _, number = text.partition("_")
    curve = curve_from({"kind": kind, **{parameter: number for _, parameter in CURVES.values()}})
    return draft.with_curve(curve)


def _pack(items: Iterable[Path | UserType]) -> str:
    rows = [list(record(item).values()) for item in items]
    packed = zlib.compress(json.dumps(rows, separators=(",", ":")).encode(), 9)
    return base64.urlsafe_b64encode(packed).decode().rstrip("=")


def _unpack(text: str, fields: tuple[str, ...]) -> list[dict[str, Any]]:
    try:
        stream = zlib.decompressobj()
        data = stream.decompress(base64.urlsafe_b64decode(text + "=="), MAX_SIZE)
        if stream.eof:  # only then has the checksum been compared
            return [dict(zip(fields, row, strict=True)) for row in parse_json(data.decode())]
    except (ValueError, TypeError, zlib.error):
        pass
    raise InputError("damaged or cut short")
