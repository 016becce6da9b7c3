"""Read routes from a file of any supported format."""

from poicore.errors import InputError
from poicore.geo.geometry import Route
from poicore.geo.readers.city_file import is_city_file
from poicore.geo.readers.step1_open.unpack import OpenedFile, open_file
from poicore.geo.readers.step2_recognise.by_content import recognise
from poicore.geo.readers.step3_records.by_format import read_records, records_of, route_features
from poicore.geo.readers.step4_columns.route_names import LineProperties
from poicore.geo.readers.step5_places.route_lines import gather_routes


def read_routes(
    data: bytes, named_by: str | None = None
) -> tuple[tuple[Route, ...], tuple[str, ...]]:
    """Return the routes in a file, and notes for the user on how they were read.

    `named_by` is the property that holds their names, if the user picked one.
    """
    # Step 4 needs a first look at the lines. It is taken now, so that only one unpacked copy of
    # the file is in memory at a time.
    properties = read_line_properties(data)

    # 1. Open
    opened = open_file(data, check_member=_check_holds_lines)
    # 2. Recognise
    recognised = recognise(opened)
    # 3. Records
    records = read_records(recognised)
    del opened, recognised  # so that what was unpacked is freed as soon as it has been read
    # 4. Columns: a route needs only the one with its name
    name_key = properties.only_text_key() if named_by is None else properties.find_key(named_by)
    # 5. Places: here, the routes
    routes, notes = gather_routes(
        route_features(records), name_key, properties, points_expected=is_city_file(records)
    )
    return routes, records.notes + notes


def read_line_properties(data: bytes) -> LineProperties:
    """Return the properties of a file's lines, for choosing the one that names the routes."""
    features = route_features(records_of(open_file(data, check_member=_check_holds_lines)))
    return LineProperties.from_lines(
        feature for feature in features if feature.shapes_of_kind("line")
    )


def _check_holds_lines(member: OpenedFile) -> None:
    """Raise InputError unless a file in an archive could be the one with the routes."""
    features = route_features(records_of(member))
    if not any(feature.shapes_of_kind("line") for feature in features):
        raise InputError("no routes")
