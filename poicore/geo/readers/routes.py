"""Read routes from one or more files of any supported format."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from poicore.errors import InputError, quoted
from poicore.files.limits import MAX_UPLOAD, MEGABYTE
from poicore.files.notes import Caution, quoted_list
from poicore.geo.geometry import Route
from poicore.geo.readers.city_file import is_city_file
from poicore.geo.readers.step1_open.unpack import Member, open_each
from poicore.geo.readers.step3_records.by_format import records_of, route_features
from poicore.geo.readers.step4_columns.route_names import LineProperties, name_from_file
from poicore.geo.readers.step5_places.route_groups import make_routes
from poicore.geo.readers.step5_places.route_lines import LineCollector, no_routes

RoutesAndNotes = tuple[tuple[Route, ...], tuple[str, ...]]


@dataclass(frozen=True)
class RouteFile:
    """One of a user's files of routes."""

    name: str  # which a line with no name of its own takes
    data: bytes


@dataclass(frozen=True)
class _FirstLook:
    """What the first lines of one file, or of one member of an archive, have shown."""

    name: str
    properties: LineProperties | None  # None if it has no lines, or cannot be read
    error: str = ""  # why it cannot be read


def read_routes(data: bytes, named_by: str | None = None) -> RoutesAndNotes:
    """Like `read_route_files`, for one file that has no name."""
    return read_route_files([RouteFile("", data)], named_by)


def read_route_files(files: Sequence[RouteFile], named_by: str | None = None) -> RoutesAndNotes:
    """Return the routes in these files, in order, and notes for the user on how they were read.

    `named_by` is the property that holds their names, if the user picked one.
    """
    looks = _take_first_looks(files)
    collector = LineCollector(_merged_properties(looks))
    notes = _collect_lines(files, looks, named_by, collector)
    notes += collector.notes()
    routes, route_notes = make_routes(collector.take_groups())
    return routes, tuple(dict.fromkeys(notes + route_notes))  # each note once


def read_line_properties(files: Sequence[RouteFile]) -> LineProperties:
    """Return the properties of the files' lines, for choosing the one that names the routes."""
    return _merged_properties(_take_first_looks(files))


def _collect_lines(
    files: Sequence[RouteFile],
    looks: list[_FirstLook],
    named_by: str | None,
    collector: LineCollector,
) -> list[str]:
    """Take each file that has lines through the five steps, and return notes on the files."""
    notes = _archive_notes(files, looks)
    # 1. Open
    members = (member for file in files for member in open_each(file.name, file.data))
    for member, look in zip(members, looks, strict=True):
        if look.properties is None:
            continue
        with _errors_naming(member.name, is_needed=len(looks) > 1):
            # 2. Recognise, and 3. Records
            records = records_of(member.open())
            # 4. Columns: a route needs only the one with its name
            name_key = look.properties.name_key(named_by, collector.properties)
            # 5. Places: here, the lines
            file_name = name_from_file(member.name)
            collector.add_file(route_features(records), name_key, file_name, is_city_file(records))
        notes += records.notes
    return notes


def _take_first_looks(files: Sequence[RouteFile]) -> list[_FirstLook]:
    """Look at every file and member. Raises InputError if one of the user's files has no routes."""
    looks = []
    unpacked_size = 0
    for file in files:
        with _errors_naming(file.name, is_needed=len(files) > 1):
            file_looks = []
            for member in open_each(file.name, file.data):
                file_looks.append(_look_at(member))
                unpacked_size += member.size
                if unpacked_size > MAX_UPLOAD:
                    limit = MAX_UPLOAD // MEGABYTE
                    raise InputError(f"the route files together pass the limit of {limit} MB")
            _refuse_if_no_lines(file_looks)
        looks += file_looks
    return looks


def _look_at(member: Member) -> _FirstLook:
    try:
        features = route_features(records_of(member.open()))
        lines = (feature for feature in features if feature.shapes_of_kind("line"))
        properties = LineProperties.from_lines(lines)
    except InputError as error:
        return _FirstLook(member.name, properties=None, error=str(error))
    return _FirstLook(member.name, properties if properties.line_count else None)


def _refuse_if_no_lines(looks: list[_FirstLook]) -> None:
    """Raise InputError unless a file, or some member of it, has lines."""
    if any(look.properties for look in looks):
        return
    for look in looks:
        if look.error:
            with _errors_naming(look.name, is_needed=len(looks) > 1):
                raise InputError(look.error)
    raise no_routes()


def _merged_properties(looks: list[_FirstLook]) -> LineProperties:
    return LineProperties.merged(look.properties for look in looks if look.properties)


def _archive_notes(files: Sequence[RouteFile], looks: list[_FirstLook]) -> list[str]:
    """Return notes on which members of archives were read, and which were not."""
    given_names = {file.name for file in files}
    read = [look.name for look in looks if look.properties and look.name not in given_names]
    without_lines = [look.name for look in looks if not look.properties and not look.error]
    notes = []
    if read:
        notes.append(f"Read {quoted_list(read)} from the archive.")
    if without_lines:
        notes.append(f"These files have no lines, and were left out: {quoted_list(without_lines)}.")
    for look in looks:
        if look.error:
            notes.append(Caution(f"{quoted(look.name)} was left out: {look.error}."))
    return notes


@contextmanager
def _errors_naming(file_name: str, is_needed: bool) -> Iterator[None]:
    """Put a file's name before the message of an InputError, if there are other files too."""
    try:
        yield
    except InputError as error:
        if is_needed:
            raise InputError(f"{quoted(file_name, limit=200)}: {error}") from None
        raise
