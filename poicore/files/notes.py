"""The notes that tell a user how a file was read. Each is a string of one or two sentences."""

from collections.abc import Collection
from itertools import islice

from poicore.errors import quoted

_MAX_LISTED = 4


class Caution(str):
    """A note on a guess or an omission that changes the result, so that a page must not fold it."""


def quoted_list(names: Collection[str]) -> str:
    """Return the first few of a user's names for a message, as in "'a', 'b' and 7 more"."""
    listing = ", ".join(map(quoted, islice(names, _MAX_LISTED)))
    if len(names) > _MAX_LISTED:
        listing += f" and {len(names) - _MAX_LISTED:,} more"
    return listing
