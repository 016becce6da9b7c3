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
MAX_NUMBER = 1e12  # for a cost, a count of PoIs, a share or a preference
MAX_USERS = 1e9  # for the coverage curve's M

_SURROGATE = re.compile("[\ud800-\udfff]")  # half of a UTF-16 pair, which UTF-8 cannot encode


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
        # The dataclass is frozen, so plain assignment would raise.
        object.__setattr__(self, "preferences", tuple(self.preferences))


@dataclass(frozen=True)
class Scenario:
    """Paths, types and a PoI curve, as given: the solver shifts costs and normalises the rest."""

    paths: Sequence[Path]
    types: Sequence[UserType]
    utility: Curve = Coverage()  # the PoI curve U_j, under its name in scenario files

    def __post_init__(self) -> None:
        # The dataclass is frozen, so plain assignment would raise.
        object.__setattr__(self, "paths", tuple(self.paths))
        object.__setattr__(self, "types", tuple(self.types))
        _check_paths(self.paths, self.utility)
        _check_types(self.types, len(self.paths))
        _check_curve(self.utility, self.paths)

    @property
    def path_names(self) -> tuple[str, ...]:
        """The paths' names, in input order."""
        return tuple(path.name for path in self.paths)

    @property
    def type_names(self) -> tuple[str, ...]:
        """The driver types' names, in input order."""
        return tuple(user_type.name for user_type in self.types)


def _check_number(
    field: str, value: object, minimum: float = 0, maximum: float = MAX_NUMBER
) -> None:
    """Raise InputError, naming the field, unless the value is a number within the bounds."""
    if type(value) in (float, int) and minimum <= value <= maximum:  # type: ignore[operator]
        return  # by far the commonest case, and a table has up to 3,600 numbers
    # Only NaN differs from itself. `math.isnan` would overflow on a huge int.
    if isinstance(value, bool) or not isinstance(value, Real) or value != value:
        raise InputError(f"{field} must be a number, not {quoted(value)}")
    if value < 0:
        raise InputError(f"{field} must not be negative, but is {quoted(value)}")
    if value < minimum or not value <= maximum:
        raise InputError(
            f"{field} must be between {minimum:g} and {maximum:g}, not {quoted(value)}"
        )


def _check_name(field: str, name: object) -> None:
    """Raise InputError, naming the field, unless the name is valid text and short enough."""
    if not isinstance(name, str):
        raise InputError(f"{field} must be text, not {quoted(name)}")
    if len(name) > MAX_NAME_LENGTH:
        raise InputError(f"{field} is longer than {MAX_NAME_LENGTH} characters")
    if _SURROGATE.search(name):
        raise InputError(f"{field} is not valid Unicode")


def _check_paths(paths: Sequence[Path], curve: Curve) -> None:
    """Raise InputError for too few or too many paths, or for the first one that is invalid."""
    if not 2 <= len(paths) <= MAX_PATHS:
        raise InputError(f"paths: there must be 2 to {MAX_PATHS}, not {len(paths)}")
    for j, path in enumerate(paths):
        _check_name(f"paths[{j}].name", path.name)
        _check_number(f"paths[{j}].cost", path.cost)
        _check_number(f"paths[{j}].pois", path.pois, minimum=1 / MAX_NUMBER)
        if isinstance(curve, Coverage) and path.pois <= 1:
            raise InputError(f"paths[{j}].pois must be above 1 for the coverage curve")


def _check_types(types: Sequence[UserType], path_count: int) -> None:
    """Raise InputError for too few or too many types, an invalid one, or no drivers at all."""
    if not 1 <= len(types) <= MAX_TYPES:
        raise InputError(f"types: there must be 1 to {MAX_TYPES}, not {len(types)}")
    for i, user_type in enumerate(types):
        _check_name(f"types[{i}].name", user_type.name)
        _check_number(f"types[{i}].share", user_type.share)
        count = len(user_type.preferences)
        if count != path_count:
            raise InputError(f"types[{i}].preferences has {count} numbers for {path_count} paths")
        for j, preference in enumerate(user_type.preferences):
            _check_number(f"types[{i}].preferences[{j}]", preference)
        if not any(user_type.preferences):
            raise InputError(f"types[{i}].preferences are all zero: give one path some weight")
    if not any(user_type.share for user_type in types):
        raise InputError("types: every share is zero")


def _check_curve(curve: object, paths: Sequence[Path]) -> None:
    """Raise InputError unless the curve is of a known kind, and is valid on these paths."""
    if isinstance(curve, Coverage):
        _check_number("utility.users", curve.users, minimum=1, maximum=MAX_USERS)
    elif isinstance(curve, Power):
        _check_number("utility.exponent", curve.exponent, maximum=1)
        if curve.exponent == 0:
            raise InputError("utility.exponent must be above 0")
    elif isinstance(curve, Concave):
        curve.check(np.array([path.pois for path in paths], dtype=float))
    else:
        raise InputError("utility must be Coverage(users), Power(exponent) or Concave(function)")
