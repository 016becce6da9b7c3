"""Take a file out of any gzip and zip wrappers, and decode it if it is text."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from poicore.errors import InputError, quoted
from poicore.files.decoding import TextFile
from poicore.files.limits import MEGABYTE
from poicore.files.notes import quoted_list
from poicore.files.raw_bytes import GZIP_MAGIC, unpack_gzip
from poicore.geo.readers.common.zip_archive import ZIP_MAGIC, ZipArchive
from poicore.geo.readers.formats import gtfs, unsupported, xlsx

MAX_NESTING = 2  # archives, such as a KMZ in a zip
MAX_MEMBERS_TRIED = 12  # when one of them is to be chosen
MAX_MEMBERS_OPENED = 200  # when all are wanted
# Bytes of an archive inside an archive, since both are then in memory along with the file.
MAX_INNER_ARCHIVE = 20 * MEGABYTE
_KMZ_DOCUMENT = "doc.kml"  # what every KMZ calls its KML, so the KMZ's own name says more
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


@dataclass(frozen=True)
class Member:
    """One of the files that an upload holds, which may be the upload itself."""

    name: str
    opened: OpenedFile | None
    error: str = ""  # why it could not be opened

    def open(self) -> OpenedFile:
        """Return the opened file, or raise InputError to say why there is none."""
        if self.opened is None:
            raise InputError(self.error)
        return self.opened

    @property
    def size(self) -> int:
        """The number of its bytes that have been unpacked so far."""
        if self.opened is None:
            return 0
        content = self.opened.content
        return content.bytes_read if isinstance(content, ZipArchive) else len(content.data)


MemberCheck = Callable[[OpenedFile], object]  # raises InputError if the file is not the one wanted


def open_file(data: bytes, check_member: MemberCheck, depth: int = 0) -> OpenedFile:
    """Return the text, workbook or GTFS feed that these bytes hold.

    Of several files in a zip archive, the one that passes `check_member` is opened. `depth` counts
    the archives that the bytes were found in.
    """
    opened = _open_one(unpack_gzip(data), depth)
    if isinstance(opened, OpenedFile):
        return opened
    name = _choose_member(opened, check_member, depth)
    member = open_file(_read_member(opened, name), check_member, depth + 1)
    return OpenedFile(member.content, (f"Read {quoted(name)} from the archive.", *member.notes))


def open_each(name: str, data: bytes) -> Iterator[Member]:
    """Yield the file with this name or, if it is a zip archive, each file of data in it."""
    for count, member in enumerate(_members_of(name, unpack_gzip(data), depth=0)):
        if count == MAX_MEMBERS_OPENED:
            raise InputError(
                f"the archive has more than {MAX_MEMBERS_OPENED} files: keep only those you need"
            )
        yield member


def _members_of(name: str, data: bytes, depth: int) -> Iterator[Member]:
    try:
        opened = _open_one(data, depth)
        member_names = _data_members(opened) if isinstance(opened, ZipArchive) else []
    except InputError as error:
        yield Member(name, opened=None, error=str(error))
        return
    if isinstance(opened, OpenedFile):
        yield Member(name, opened)
        return
    for member_name in member_names:
        telling_name = name if name and member_name == _KMZ_DOCUMENT else member_name
        yield from _members_of(telling_name, _read_member(opened, member_name), depth + 1)


def _open_one(data: bytes, depth: int) -> OpenedFile | ZipArchive:
    """Return the text, workbook or GTFS feed that these bytes are, or else their zip archive."""
    unsupported.refuse_by_first_bytes(data)
    if not data.startswith(ZIP_MAGIC):
        text = TextFile(data)
        return OpenedFile(text, text.notes)
    if depth == MAX_NESTING:
        raise InputError("the file has too many archives inside each other: unpack it first")
    archive = ZipArchive(data)
    if xlsx.is_workbook(archive) or gtfs.is_feed(archive):
        return OpenedFile(archive)
    return archive


def _data_members(archive: ZipArchive) -> list[str]:
    """Return the names of the members that may hold data. Raises InputError if there are none."""
    names = [name for name in archive.names if not _NEVER_DATA.search(name)]
    unsupported.refuse_by_zip_members(names)
    if not names:
        raise InputError("the archive holds no file of data")
    return names


def _choose_member(archive: ZipArchive, check_member: MemberCheck, depth: int) -> str:
    """Return the name of an archive's only file of data, or of the only one to pass the check."""

    def passes(name: str) -> bool:
        data = _read_member(archive, name)
        try:
            check_member(open_file(data, check_member, depth + 1))
        except InputError:
            return False
        return True

    names = _data_members(archive)
    if 1 < len(names) <= MAX_MEMBERS_TRIED:
        passing = [name for name in names if passes(name)]
        if passing:
            names = passing
    if len(names) > 1:
        raise InputError(f"the archive must hold one file to read, but has: {quoted_list(names)}")
    return names[0]


def _read_member(archive: ZipArchive, name: str) -> bytes:
    """Return a member's bytes, taken out of gzip if they are in it."""
    data = archive.read(name)
    is_archive = data.startswith(ZIP_MAGIC) or data.startswith(GZIP_MAGIC)
    if is_archive and len(data) > MAX_INNER_ARCHIVE:
        raise InputError(f"{quoted(name)} is a large archive inside an archive: unpack it first")
    return unpack_gzip(data)
