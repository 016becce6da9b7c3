"""The immutable description of one game. A Scenario that exists is valid."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from os import PathLike
from typing import Any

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
    """One way from the origin to the destination.

    Args:
        name: What results and charts call the path.
        cost: What a trip along it costs a driver, c_j. Only the differences between costs matter.
        pois: How many points of interest there are to find along it, N_j.

    >>> Path("Sunset", cost=50, pois=3875)
    Path(name='Sunset', cost=50, pois=3875)
    """

    name: str
    cost: float
    pois: float


@dataclass(frozen=True)
class UserType:
    """A group of drivers who have the same preferences.

    Args:
        name: What results and charts call the group.
        share: Its part of all drivers, η_i. The shares of a scenario are scaled to sum to 1.
        preferences: How much it values each path's PoIs, w_ij, in the order of the paths. These
            are scaled to sum to 1 as well.

    >>> UserType("Diners", share=60, preferences=[7, 3])
    UserType(name='Diners', share=60, preferences=(7, 3))
    """

    name: str
    share: float
    preferences: Sequence[float]

    def __post_init__(self) -> None:
        # The dataclass is frozen, so plain assignment would raise.
        object.__setattr__(self, "preferences", _as_tuple("preferences", self.preferences))


@dataclass(frozen=True)
class Scenario:
    """One game. It cannot be changed, and invalid numbers raise InputError when it is made.

    Args:
        paths: From 2 to 60 `Path` objects.
        types: From 1 to 60 `UserType` objects, each with a preference for every path.
        utility: The curve that says how many PoIs a share of the drivers finds on a path:
            `Coverage`, `Power` or `Concave`. The default is the paper's, with 2,000 drivers.

    >>> game = Scenario(
    ...     [Path("Sunset", cost=50, pois=3875), Path("Wilshire", cost=0, pois=2116)],
    ...     [UserType("Diners", 60, [7, 3]), UserType("Tourists", 40, [4, 6])],
    ... )
    >>> game.path_names
    ('Sunset', 'Wilshire')
    """

    paths: Sequence[Path]
    types: Sequence[UserType]
    utility: Curve = Coverage()  # the PoI curve U_j, under its name in scenario files

    def __post_init__(self) -> None:
        # The dataclass is frozen, so plain assignment would raise.
        object.__setattr__(self, "paths", _as_tuple("paths", self.paths))
        object.__setattr__(self, "types", _as_tuple("types", self.types))
        _check_paths(self.paths, self.utility)
        _check_types(self.types, len(self.paths))
        _check_curve(self.utility, self.paths)

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """Worked out once, because every cache that a scenario passes through asks for it."""
        return hash((self.paths, self.types, self.utility))

    def __getstate__(self) -> dict[str, object]:
        """The fields alone. The hash must not be pickled, since each process has its own."""
        return {"paths": self.paths, "types": self.types, "utility": self.utility}

    @property
    def path_names(self) -> tuple[str, ...]:
        """The paths' names, in input order."""
        return tuple(path.name for path in self.paths)

    @property
    def type_names(self) -> tuple[str, ...]:
        """The driver types' names, in input order."""
        return tuple(user_type.name for user_type in self.types)


def check_is_scenario(value: object) -> None:
    """Raise InputError unless the value is one Scenario, and say what to do about common slips."""
    if isinstance(value, Scenario):
        return
    message = f"expected one Scenario, not a value of type {type(value).__name__}"
    if isinstance(value, list | tuple):
        message += ": make one call for each game"
    elif isinstance(value, str | PathLike):
        message += ": read a file with load_scenario first"
    raise InputError(message)


def _as_tuple(field: str, values: object) -> tuple[Any, ...]:
    """The values as a tuple. Raises InputError, naming the field, if they are not like a list."""
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping):
        raise InputError(f"{field} must be a list, not {quoted(values)}")
    return tuple(values)


def _is_plain_amount(value: object, minimum: float = 0, maximum: float = MAX_NUMBER) -> bool:
    """Whether the value is a float or an int within the bounds: by far the commonest case."""
    return type(value) in (float, int) and minimum <= value <= maximum  # type: ignore[operator]


def _check_number(
    field: str, value: object, minimum: float = 0, maximum: float = MAX_NUMBER
) -> None:
    """Raise InputError, naming the field, unless the value is a number within the bounds."""
    if _is_plain_amount(value, minimum, maximum):
        return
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
        if not isinstance(path, Path):
            raise InputError(f"paths[{j}] must be a poicore.Path, not {quoted(path)}")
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
        if not isinstance(user_type, UserType):
            raise InputError(f"types[{i}] must be a UserType, not {quoted(user_type)}")
        _check_name(f"types[{i}].name", user_type.name)
        _check_number(f"types[{i}].share", user_type.share)
        count = len(user_type.preferences)
        if count != path_count:
            raise InputError(f"types[{i}].preferences has {count} numbers for {path_count} paths")
        for j, preference in enumerate(user_type.preferences):
            if not _is_plain_amount(preference):  # naming the field takes longer than checking it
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
