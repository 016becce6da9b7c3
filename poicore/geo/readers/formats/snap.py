"""SNAP's check-in files: a table with no header, of user, time, latitude, longitude and place.

They are split into rows like any other table, so all that is theirs is the order of the columns.
"""

import re

TIME_COLUMN = 1
LATITUDE_COLUMN = 2
LONGITUDE_COLUMN = 3
COLUMN_COUNT = 5
_DATE = re.compile(r"\s*\d{4}-\d\d-\d\d|\s*\d+[./]\d+[./]\d+")  # a spreadsheet may rewrite it


def is_check_in(cells: list[str]) -> bool:
    """Return whether a row has SNAP's five cells, of which the second begins with a date."""
    if len(cells) < COLUMN_COUNT or any(map(str.strip, cells[COLUMN_COUNT:])):
        return False
    return bool(_DATE.match(cells[TIME_COLUMN]))
