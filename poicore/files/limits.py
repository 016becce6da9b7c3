"""How large a user's file may be, and the errors for one that is larger."""

from poicore.errors import InputError

MEGABYTE = 1_000_000
MAX_UPLOAD = 50 * MEGABYTE  # bytes, once unpacked
MAX_ROWS = 1_000_000  # rows of a table, or points of a shape
MAX_DEPTH = 32  # levels of nesting in JSON or XML
MAX_VALUE_LENGTH = 2_000_000  # characters in one line, cell or value


class TooLarge(InputError):
    """A file has more bytes than a limit allows."""


def too_large(limit: int) -> InputError:
    """Return the error for a file of more than `limit` bytes."""
    return TooLarge(f"the file is larger than the limit of {limit // MEGABYTE} MB (unpacked)")


def too_many_rows() -> InputError:
    """Return the error for a file of more than MAX_ROWS rows."""
    return InputError(f"the file has more than the limit of {MAX_ROWS:,} rows")


def too_long(what: str, limit: int = MAX_VALUE_LENGTH) -> InputError:
    """Return the error for a part of a file, such as "line 3", of more than `limit` characters."""
    return InputError(f"{what} is longer than the limit of {limit:,} characters")


def too_deep() -> InputError:
    """Return the error for JSON or XML of more than MAX_DEPTH levels."""
    return InputError(f"the file is nested deeper than the limit of {MAX_DEPTH} levels")
