"""What bad input raises."""

from poicore.formatting import printable


class InputError(ValueError):
    """Input that cannot be used. The message is one line and names the cause."""


class ColumnsError(InputError):
    """The file can be read once the user says which column is which."""


def quoted(value: object, limit: int = 40) -> str:
    """A user's value, cut short and on one line, for use in a message."""
    text = printable(str(value)[: limit + 1])
    return f"'{text[:limit]}…'" if len(text) > limit else f"'{text}'"
