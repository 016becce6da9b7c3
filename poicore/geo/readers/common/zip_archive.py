"""A zip archive whose members are read within limits. Workbooks and GTFS feeds are such too."""

import io
import posixpath
import zipfile
import zlib
from pathlib import PurePosixPath
from urllib.parse import unquote

from poicore.errors import InputError
from poicore.files.limits import MAX_UPLOAD, too_large

ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")  # the second begins an empty archive
MAX_MEMBERS = 10_000
_DIRECTORY_ENTRY = b"PK\x01\x02"  # begins each member's entry in the archive's directory
_ENCRYPTED_FLAG = 1
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OSError, NotImplementedError)


def _normalised_path(path: str) -> str:
    """Return one spelling for all the ways in which programs write the same member's path."""
    relative_path = unquote(path).replace("\\", "/").lstrip("/")
    return posixpath.normpath(relative_path).lower()


class ZipArchive:
    """An open zip archive. All the members that are read count together toward MAX_UPLOAD."""

    def __init__(self, data: bytes) -> None:
        # Counted before opening, which makes an object for each member.
        if data.count(_DIRECTORY_ENTRY) > MAX_MEMBERS:
            raise InputError(f"the archive has more than the limit of {MAX_MEMBERS:,} files")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS:
            raise InputError("the file is not a readable .xlsx workbook or zip archive") from None
        self.names = self._zip.namelist()
        self._names_by_path = {_normalised_path(name): name for name in self.names}
        self._sizes_read: dict[str, int] = {}

    @property
    def bytes_read(self) -> int:
        """The unpacked size of all the members that have been read."""
        return sum(self._sizes_read.values())

    def member_at(self, path: str) -> str | None:
        """Return the name of the member at this path, however either is spelled, or None."""
        return self._names_by_path.get(_normalised_path(path))

    def member_called(self, file_name: str) -> str | None:
        """Return the name of the first member with this lower-case file name, in any folder."""
        for name in self.names:
            if PurePosixPath(name).name.lower() == file_name:
                return name
        return None

    def read(self, name: str) -> bytes:
        """Return a member's bytes. Raises InputError if they are too many, locked or damaged."""
        member = self._zip.getinfo(name)
        self._sizes_read[name] = member.file_size
        if self.bytes_read > MAX_UPLOAD:
            raise too_large(MAX_UPLOAD)
        if member.flag_bits & _ENCRYPTED_FLAG:
            raise InputError("the archive has a password: unpack it first")
        # The other methods cannot be stopped part way, so a small file could fill the memory.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("the archive uses an unusual compression: unpack it first")
        try:
            with self._zip.open(member) as file:
                return file.read(member.file_size + 1)
        except _ZIP_ERRORS:
            raise InputError("the archive is damaged or cut short") from None
