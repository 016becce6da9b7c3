"""Notes and error messages, which go to standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from poicore.errors import ColumnsError, InputError
from poicore.formatting import printable


def print_notes(*notes: str) -> None:
    """Print each note on one line of standard error."""
    for note in notes:
        print(printable(note), file=sys.stderr)


@contextmanager
def errors_naming(file: str) -> Iterator[None]:
    """Put the file's name before the message of any InputError that the block raises."""
    try:
        yield
    except InputError as error:
        message = f"{file}: {error}"
        if isinstance(error, ColumnsError):
            message += "; choose them with --columns LAT,LON[,WEIGHT]"
        raise InputError(message) from None
