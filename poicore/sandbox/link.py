"""A scenario as URL parameters, version 1. docs/formats.md describes them.

The link holds the numbers themselves and not the recipe that drew them, so it outlives any change
to presets or random streams. Each part is read on its own, and a damaged one costs only itself.
"""

import base64
import json
import zlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from poicore.errors import InputError, quoted
from poicore.files.lenient_json import parse_json
from poicore.files.scenario_file import (
    CURVE_KINDS,
    MAX_SCENARIO_BYTES,
    curve_to_record,
    parse_curve,
    parse_paths,
    parse_types,
    to_record,
)
from poicore.sandbox.draft import MAX_SEED, Draft
from poicore.sandbox.presets import DEFAULT_PRESET, PRESETS, preset, preset_of
from poicore.sandbox.sliders import move_slider
from poicore.scenario import Path, UserType

LINK_VERSION = "1"
MAX_MOVES = 40  # items of `moves` that are read, the preset's name included
_MAX_SEED_DIGITS = 9  # longer text is refused before it is converted


def to_link(draft: Draft) -> dict[str, str]:
    """The URL parameters that hold the draft's scenario, in the order in which a link has them."""
    scenario = draft.scenario
    curve_kind, curve_parameter = curve_to_record(scenario.utility).values()
    preset_name = preset_of(scenario)

    parameters = {"v": LINK_VERSION}
    if preset_name:
        parameters["preset"] = preset_name
    parameters["seed"] = str(draft.seed)
    parameters["curve"] = f"{curve_kind}_{curve_parameter}"
    parameters["paths"] = _pack(scenario.paths)
    parameters["types"] = _pack(scenario.types)
    if draft.base_preset and not preset_name:
        moves = [f"{key}-{value:.9g}" for key, value in _moves_from_preset(draft)]
        parameters["moves"] = "~".join([draft.base_preset, *moves])
    return parameters


def from_link(parameters: Mapping[str, str]) -> tuple[Draft, list[str]]:
    """The draft that a link's parameters hold, and a line for each part that had to be ignored.

    The link's preset, or else the default one, stands in for any part that is missing or damaged.
    """
    if parameters.get("v", LINK_VERSION) != LINK_VERSION:
        version = quoted(parameters["v"])
        return preset(DEFAULT_PRESET), [f"the whole scenario: link version {version} is unknown"]

    ignored = []
    preset_name = parameters.get("preset", DEFAULT_PRESET)
    if preset_name not in PRESETS:
        ignored.append(f"preset: there is none called {quoted(preset_name)}")
        preset_name = DEFAULT_PRESET
    preset_draft = preset(preset_name)

    # A link that was typed by hand, such as ?preset=two-basins, need not have every part.
    expects_every_part = "paths" in parameters or "types" in parameters or "v" in parameters
    # The power curve accepts any paths, so the link's own curve is judged after them.
    parts = {"seed": _with_seed, "paths": _with_paths, "types": _with_types, "curve": _with_curve}
    draft = preset_draft
    for key, with_part in parts.items():
        if key in parameters:
            try:
                draft = with_part(draft, parameters[key])
            except InputError as error:
                ignored.append(f"{key}: {error}")
        elif expects_every_part:
            ignored.append(f"{key}: missing, so the link may have been cut short")

    if draft.scenario == preset_draft.scenario and draft.seed == preset_draft.seed:
        return preset_draft, ignored
    return _replay_moves(draft, parameters.get("moves", "")), ignored


def _moves_from_preset(draft: Draft) -> list[tuple[str, float]]:
    """The slider moves, as keys and values, that lead from the draft's base preset to its settings.

    The curve is left out, since a link holds it by itself.
    """
    moves: list[tuple[str, float | None]] = [
        ("paths", draft.path_count),
        ("types", draft.type_count),
    ]
    if draft.cost_overrides:
        # The maximum cost may have been moved twice: before any cost was set, and after.
        moves.append(("max_cost", draft.base_max_cost))
        for j, cost in draft.cost_overrides:
            if j < draft.path_count:
                moves.append((f"cost{j}", cost))
        moves.append(("max_cost", draft.max_cost))
    else:
        max_cost = draft.base_max_cost if draft.max_cost is None else draft.max_cost
        moves.append(("max_cost", max_cost))
    for i, share in draft.share_overrides:
        if i < draft.type_count:
            moves.append((f"share{i}", 100 * share))
    moves.append(("top_weight", draft.top_weight))
    if draft.path_weight is not None:
        moves.append(("cheapest_weight", draft.path_weight[1]))
    return [(key, value) for key, value in moves if value is not None]


def _replay_moves(draft: Draft, text: str) -> Draft:
    """Rebuild the draft from a preset and slider moves, as in "los-angeles~paths-3~types-6".

    That restores what the scenario alone does not hold, such as the boulevards that are out of
    play. The moves are only a hint: they are dropped unless they lead to the draft's own scenario.
    """
    base_preset, *moves = text.split("~")[:MAX_MOVES]
    if base_preset not in PRESETS:
        return draft
    with suppress(ValueError):
        replayed = _with_seed(preset(base_preset), str(draft.seed))
        for move in moves:
            key, _, value = move.partition("-")
            replayed = move_slider(replayed, key, float(value))
        replayed = replayed.with_curve(draft.curve)
        if replayed.scenario == draft.scenario:
            return replayed
    return replace(draft, base_preset=base_preset)


def _with_seed(draft: Draft, text: str) -> Draft:
    is_whole_number = text.isascii() and text.isdigit() and len(text) <= _MAX_SEED_DIGITS
    if not is_whole_number or int(text) > MAX_SEED:
        raise InputError(f"{quoted(text)} is not a whole number from 0 to {MAX_SEED}")
    seed = int(text)
    return draft if seed == draft.seed else draft.with_seed(seed)


def _with_paths(draft: Draft, text: str) -> Draft:
    records = _unpack(text, fields=("name", "cost", "pois"))
    return draft.with_paths(parse_paths(records))


def _with_types(draft: Draft, text: str) -> Draft:
    records = _unpack(text, fields=("name", "share", "preferences"))
    scenario = replace(draft.scenario, types=parse_types(records))
    return Draft.of(scenario, draft.seed)


def _with_curve(draft: Draft, text: str) -> Draft:
    """The draft with the curve that is written as in "coverage_2000"."""
    kind, _, number = text.partition("_")
    # The number goes under every kind's field, and `parse_curve` reads the one that it needs.
    record = {"kind": kind}
    for _family, field in CURVE_KINDS.values():
        record[field] = number
    return draft.with_curve(parse_curve(record))


def _pack(items: Iterable[Path | UserType]) -> str:
    """Paths or types as JSON rows, compressed, in URL-safe base64 without its padding."""
    rows = [list(to_record(item).values()) for item in items]
    text = json.dumps(rows, separators=(",", ":"))
    compressed = zlib.compress(text.encode(), level=9)
    return base64.urlsafe_b64encode(compressed).decode().rstrip("=")


def _unpack(text: str, fields: tuple[str, ...]) -> list[dict[str, Any]]:
    """Undo `_pack`, and give each row's values these names. Raises InputError if it is damaged."""
    with suppress(ValueError, TypeError, zlib.error):
        compressed = base64.urlsafe_b64decode(text + "==")
        decompressor = zlib.decompressobj()
        data = decompressor.decompress(compressed, max_length=MAX_SCENARIO_BYTES)
        if decompressor.eof:  # only then has the checksum been compared
            rows = parse_json(data.decode())
            return [dict(zip(fields, row, strict=True)) for row in rows]
    raise InputError("damaged or cut short")
