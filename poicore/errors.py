"""The errors that bad input raises, and how their messages quote that input."""

from poicore.formatting import printable


class InputError(ValueError):
    """The ValueError that bad input raises. Its one parameter is a message that names the cause.

    >>> import poicore
    >>> try:
    ...     poicore.Rule("Crowding", access=0.5)
    ... except poicore.InputError as error:
    ...     print(error)
    rule 'Crowding': access must be a function, not '0.5'
    """


class ColumnsError(InputError):
    """A file's columns were not recognised. It can be read once the user says which is which."""


def quoted(value: object, limit: int = 40) -> str:
    """A user's value for use in a message: in quotes, on one line, cut to `limit` characters."""
    text = printable(str(value)[: limit + 1])
    if len(text) > limit:
        return f"'{text[:limit]}…'"
    return f"'{text}'"
