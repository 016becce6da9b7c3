"""A file's bytes: read from disk, and taken out of gzip, within a limit of size."""

import gzip
import io
import zlib
from pathlib import Path

from poicore.errors import InputError
from poicore.files.limits import MAX_UPLOAD, too_large

GZIP_MAGIC = b"\x1f\x8b"
GZIP_ERRORS = (EOFError, gzip.BadGzipFile, zlib.error)


def read_file(path: str | Path, limit: int = MAX_UPLOAD) -> bytes:
    """Return a file's bytes, but at most one more than `limit`.

    That one lets `unpack_gzip` refuse a file that is too large without all of it being loaded.
    """
    try:
        with Path(path).open("rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None


def unpack_gzip(data: bytes, limit: int = MAX_UPLOAD) -> bytes:
    """Return the data, decompressed if it is gzip. Raises TooLarge beyond `limit` bytes."""
    if data.startswith(GZIP_MAGIC) and len(data) <= limit:
        try:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
        except GZIP_ERRORS:
            raise InputError("the gzip file is damaged or cut short") from None
    if len(data) > limit:
        raise too_large(limit)
    return data
