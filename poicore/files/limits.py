"""How large a user's file may be, and the errors for one that is larger."""

from poicore.errors import InputError

MEGABYTE = 1_000_000
MAX_UPLOAD = 50 * MEGABYTE
MAX_ROWS = 1_000_000
MAX_DEPTH = 32
MAX_VALUE = 2_000_000  # characters in one line, cell or value


class TooLarge(InputError):
    """More bytes than a limit allows."""


def too_large(limit: int) -> InputError:
    return TooLarge(f"the file is larger than the limit of {limit // MEGABYTE} MB (unpacked)")


def too_many_rows() -> InputError:
    return InputError(f"the file has more than the limit of {MAX_ROWS:,} rows")


def too_long(what: str, limit: int = MAX_VALUE) -> InputError:
    return InputError(f"{what} is longer than the limit of {limit:,} characters")


def too_deep() -> InputError:
    return InputError(f"the file is nested deeper than the limit of {MAX_DEPTH} levels")
