"""The immutable description of one game. A Scenario that exists is valid."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np

from poicore.curves import Concave, Coverage, Curve, Power
from poicore.errors import InputError, quoted

MAX_PATHS = 60
MAX_TYPES = 60
MAX_NAME_LENGTH = 200
MAX_NUMBER = 1e12


@dataclass(frozen=True)
class Path:
    """One way from the origin to the destination, with its travel cost c_j and its N_j PoIs."""

    name: str
    cost: float
    pois: float


@dataclass(frozen=True)
class UserType:
    """Drivers who share a taste: their share η_i, and a preference w_ij for each path's PoIs."""

    name: str
    share: float
    preferences: Sequence[float]

    def __post_init__(self) -> None:
        object.__setattr__(self, "preferences", tuple(self.preferences))


@dataclass(frozen=True)
class Scenario:
    """Paths, types and a PoI curve, as given: the solver shifts costs and normalises the rest."""

    paths: Sequence[Path]
    types: Sequence[UserType]
    utility: Curve = Coverage()

    def __post_init__(self) -> None:
        object.__setattr__(self, "paths", tuple(self.paths))
        object.__setattr__(self, "types", tuple(self.types))
        _check_paths(self.paths, self.utility)
        _check_types(self.types, len(self.paths))
        _check_curve(self.utility, self.paths)

    @property
    def path_names(self) -> tuple[str, ...]:
        return tuple(path.name for path in self.paths)

    @property
    def type_names(self) -> tuple[str, ...]:
        return tuple(kind.name for kind in self.types)


def _check_number(field: str, value: object, least: float = 0, most: float = MAX_NUMBER) -> None:
    if type(value) in (float, int) and least <= value <= most:  # type: ignore[operator]
        return  # by far the commonest case, and a table has up to 3,600 numbers
    if isinstance(value, bool) or not isinstance(value, Real) or value != value:
        raise InputError(f"{field} must be a number, not {quoted(value)}")
    if value < 0:
        raise InputError(f"{field} must not be negative, but is {quoted(value)}")
    if value < least or not value <= most:
        raise InputError(f"{field} must be between {least:g} and {most:g}, not {quoted(value)}")


def _check_name(field: str, name: object) -> None:
    if not isinstance(name, str):
        raise InputError(f"{field} must be text, not {quoted(name)}")
    if len(name) > MAX_NAME_LENGTH:
        raise InputError(f"{field} is longer than {MAX_NAME_LENGTH} characters")
    if re.search("[\ud800-\udfff]", name):
        raise InputError(f"{field} is not valid Unicode")


def _check_paths(paths: Sequence[Path], curve: Curve) -> None:
    if not 2 <= len(paths) <= MAX_PATHS:
        raise InputError(f"paths: there must be 2 to {MAX_PATHS}, not {len(paths)}")
    for j, path in enumerate(paths):
        _check_name(f"paths[{j}].name", path.name)
        _check_number(f"paths[{j}].cost", path.cost)
        _check_number(f"paths[{j}].pois", path.pois, least=1 / MAX_NUMBER)
        if isinstance(curve, Coverage) and path.pois <= 1:
            raise InputError(f"paths[{j}].pois must be above 1 for the coverage curve")


def _check_types(types: Sequence[UserType], paths: int) -> None:
    if not 1 <= len(types) <= MAX_TYPES:
        raise InputError(f"types: there must be 1 to {MAX_TYPES}, not {len(types)}")
    for i, kind in enumerate(types):
        _check_name(f"types[{i}].name", kind.name)
        _check_number(f"types[{i}].share", kind.share)
        if len(kind.preferences) != paths:
            raise InputError(
                f"types[{i}].preferences has {len(kind.preferences)} numbers for {paths} paths"
            )
        for j, preference in enumerate(kind.preferences):
            _check_number(f"types[{i}].preferences[{j}]", preference)
        if not any(kind.preferences):
            raise InputError(f"types[{i}].preferences are all zero: give one path some weight")
    if not any(kind.share for kind in types):
        raise InputError("types: every share is zero")


def _check_curve(curve: object, paths: Sequence[Path]) -> None:
    if isinstance(curve, Coverage):
        _check_number("utility.users", curve.users, least=1, most=1e9)
    elif isinstance(curve, Power):
        _check_number("utility.exponent", curve.exponent, most=1)
        if curve.exponent == 0:
            raise InputError("utility.exponent must be above 0")
    elif isinstance(curve, Concave):
        curve.check(np.array([path.pois for path in paths], dtype=float))
    else:
        raise InputError("utility must be Coverage(users), Power(exponent) or Concave(function)")
