"""Take a file out of any gzip and zip wrappers, and decode it if it is text."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from poicore.errors import InputError, quoted
from poicore.files.decoding import TextFile
from poicore.files.limits import MEGABYTE
from poicore.files.raw_bytes import GZIP_MAGIC, unpack_gzip
from poicore.geo.readers.common.zip_archive import ZIP_MAGIC, ZipArchive
from poicore.geo.readers.formats import gtfs, unsupported, xlsx

MAX_NESTING = 2  # archives, such as a KMZ in a zip
MAX_MEMBERS_TRIED = 12
# Bytes of an archive inside an archive, since both are then in memory along with the file.
MAX_INNER_ARCHIVE = 20 * MEGABYTE
_MEMBERS_NAMED = 4  # in a message
# Folders, hidden files, documentation, pictures, and the side files of map formats.
_NEVER_DATA = re.compile(
    r"(?i)(^|/)(__MACOSX/|\.(?!/)|(read.?me|licen[cs]e)[^/]*$)|/$"
    r"|\.(md|pdf|html?|png|jpe?g|gif|svg|docx?|prj|cpg|qmd|xsd|xsl|csvt)$"
)


@dataclass(frozen=True)
class OpenedFile:
    """What is left when the wrappers are off."""

    content: TextFile | ZipArchive  # an archive only if it is a workbook or a GTFS feed
    notes: tuple[str, ...] = ()  # for the user: which member was read, and in which encoding


MemberCheck = Callable[[OpenedFile], object]  # raises InputError if the file is not the one wanted


def open_file(data: bytes, check_member: MemberCheck, depth: int = 0) -> OpenedFile:
    """Return the text, workbook or GTFS feed that these bytes hold.

    Of several files in a zip archive, the one that passes `check_member` is opened. `depth` counts
    the archives that the bytes were found in.
    """
    data = unpack_gzip(data)
    unsupported.refuse_by_first_bytes(data)
    if not data.startswith(ZIP_MAGIC):
        text = TextFile(data)
        return OpenedFile(text, text.notes)

    if depth == MAX_NESTING:
        raise InputError("the file is archives within archives: unpack it first")
    archive = ZipArchive(data)
    if xlsx.is_workbook(archive) or gtfs.is_feed(archive):
        return OpenedFile(archive)

    name = _choose_member(archive, check_member, depth)
    member = open_file(_read_member(archive, name), check_member, depth + 1)
    return OpenedFile(member.content, (f"Read {quoted(name)} from the archive.", *member.notes))


def _choose_member(archive: ZipArchive, check_member: MemberCheck, depth: int) -> str:
    """Return the name of an archive's only file of data, or of the only one to pass the check."""

    def passes(name: str) -> bool:
        data = _read_member(archive, name)
        try:
            check_member(open_file(data, check_member, depth + 1))
        except InputError:
            return False
        return True

    names = [name for name in archive.names if not _NEVER_DATA.search(name)]
    unsupported.refuse_by_zip_members(names)
    if 1 < len(names) <= MAX_MEMBERS_TRIED:
        passing = [name for name in names if passes(name)]
        if passing:
            names = passing
    if len(names) != 1:
        listing = ", ".join(map(quoted, names[:_MEMBERS_NAMED])) or "none"
        raise InputError(f"the archive must hold one file to read, but has: {listing}")
    return names[0]


def _read_member(archive: ZipArchive, name: str) -> bytes:
    """Return a member's bytes, taken out of gzip if they are in it."""
    data = archive.read(name)
    is_archive = data.startswith(ZIP_MAGIC) or data.startswith(GZIP_MAGIC)
    if is_archive and len(data) > MAX_INNER_ARCHIVE:
        raise InputError(f"{quoted(name)} is a large archive inside an archive: unpack it first")
    return unpack_gzip(data)
