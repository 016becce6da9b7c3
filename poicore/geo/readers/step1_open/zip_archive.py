"""Zip archives, opened within limits."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import TypeVar
from urllib.parse import unquote

from poicore.errors import InputError, quoted
from poicore.files.limits import MAX_UPLOAD, MEGABYTE, too_large
from poicore.files.raw_bytes import unpacked
from poicore.geo.readers.formats.unsupported import ZIP_MAGIC, not_read

MAX_MEMBERS = 10_000
MAX_TRIED = 12
MAX_INNER = 20 * MEGABYTE  # for an archive inside an archive, since all three are then in memory
_PACKAGING = re.compile(
    r"(?i)(^|/)(__MACOSX/|\.(?!/)|(read.?me|licen[cs]e)[^/]*$)|/$"
    r"|\.(md|pdf|html?|png|jpe?g|gif|svg|docx?|prj|cpg|qmd|xsd|xsl|csvt)$"
)
_DOCUMENTS = {
    r"\.shp$": "an Esri shapefile",
    r"\.gdbtable$": "an Esri geodatabase",
    r"^word/document\.xml$": "a Word document",
    r"^content\.xml$": "an OpenDocument file",
    r"^xl/workbook\.bin$": "a binary Excel workbook",
    r"\.iwa$": "an Apple Numbers file",
}
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OSError, NotImplementedError)

Result = TypeVar("Result")


def _plain(path: str) -> str:
    """One spelling for all the ways in which programs write the same member's path."""
    return posixpath.normpath(unquote(path).replace("\\", "/").lstrip("/")).lower()


class Archive:
    """All that is read from one archive counts toward the limit on size."""

    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\x01\x02") > MAX_MEMBERS:
            raise InputError(f"the archive has more than the limit of {MAX_MEMBERS:,} files")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _DAMAGE:
            raise InputError("the file is not a readable .xlsx workbook or zip archive") from None
        self.names, self._read = self._zip.namelist(), dict[str, int]()
        self._by_path = {_plain(name): name for name in self.names}

    def at(self, path: str) -> str | None:
        """The member at this path, however either is spelled."""
        return self._by_path.get(_plain(path))

    def find(self, file_name: str) -> str | None:
        """A member of this name, in whichever folder."""
        return next((n for n in self.names if PurePosixPath(n).name.lower() == file_name), None)

    def read(self, name: str) -> bytes:
        member = self._zip.getinfo(name)
        self._read[name] = member.file_size
        if sum(self._read.values()) > MAX_UPLOAD:
            raise too_large(MAX_UPLOAD)
        if member.flag_bits & 1:
            raise InputError("the archive has a password: unpack it first")
        # The other methods cannot be stopped part way, so a small file could fill the memory.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("the archive uses an unusual compression: unpack it first")
        try:
            with self._zip.open(member) as file:
                return file.read(member.file_size + 1)
        except _DAMAGE:
            raise InputError("the archive is damaged or cut short") from None

    def only_usable(self, use: Callable[[bytes], Result]) -> tuple[bytes, str]:
        """The one member that `use` accepts, and its name."""
        names = [name for name in self.names if not _PACKAGING.search(name)]
        for pattern, document in _DOCUMENTS.items():
            if any(re.search(pattern, name.lower()) for name in names):
                raise not_read(document)
        if 1 < len(names) <= MAX_TRIED:
            names = [name for name in names if self._accepts(use, name)] or names
        if len(names) != 1:
            listing = ", ".join(map(quoted, names[:4])) or "none"
            raise InputError(f"the archive must hold one file to read, but has: {listing}")
        return self._contents(names[0]), names[0]

    def _contents(self, name: str) -> bytes:
        data = self.read(name)
        if data.startswith((*ZIP_MAGIC, b"\x1f\x8b")) and len(data) > MAX_INNER:
            raise InputError(
                f"{quoted(name)} is a large archive inside an archive: unpack it first"
            )
        return unpacked(data)

    def _accepts(self, use: Callable[[bytes], Result], name: str) -> bool:
        data = self._contents(name)
        try:
            use(data)
        except InputError:
            return False
        return True
