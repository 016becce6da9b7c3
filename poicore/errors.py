"""The errors that bad input raises, and how their messages quote that input."""

from poicore.formatting import printable


class InputError(ValueError):
    """Input that cannot be used. The message is one line and names the cause."""


class ColumnsError(InputError):
    """A file's columns were not recognised. It can be read once the user says which is which."""


def quoted(value: object, limit: int = 40) -> str:
    """A user's value for use in a message: in quotes, on one line, cut to `limit` characters."""
    text = printable(str(value)[: limit + 1])
    if len(text) > limit:
        return f"'{text[:limit]}…'"
    return f"'{text}'"
