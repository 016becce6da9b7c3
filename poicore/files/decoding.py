"""From a user's bytes to text, in whichever encoding they were saved."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import suppress

from poicore.errors import InputError
from poicore.files.limits import MEGABYTE

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Nothing in a file names its code page, but the usual words of a header give it away.
_JAPANESE = ("緯度", "経度", "北緯", "東経", "座標", "位置", "名称", "名前", "住所", "路線")
_TELLTALES = {
    "cp932": _JAPANESE,
    "euc-jp": _JAPANESE,
    "cp949": ("위도", "경도", "좌표", "위치", "명칭", "이름", "주소", "노선"),
    "gb18030": ("纬度", "经度", "坐标", "位置", "名称", "地址"),
    "cp950": ("緯度", "經度", "座標", "坐標", "位置", "名稱", "地址"),
    "cp1251": ("широта", "долгота", "координаты", "название"),
}
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding=["']([\w-]+)""")


def _chunks(data: bytes, encoding: str, errors: str = "replace") -> Iterator[str]:
    stream = io.TextIOWrapper(io.BytesIO(data), encoding, errors, newline="")
    return iter(lambda: stream.read(MEGABYTE), "")


def _code_page(head: bytes) -> str | None:
    """The one in which the start of a file has the most of a header's usual words, if any."""
    found = {}
    for encoding, words in _TELLTALES.items():
        text = head.decode(encoding, "replace").lower()
        found[encoding] = sum(word in text for word in words)
    best = max(found, key=found.__getitem__)
    return best if found[best] else None


def _encoding(data: bytes) -> tuple[str, tuple[str, ...]]:
    """With a note if it had to be guessed. Works in pieces, since text can take 4× the room."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    head = data[:400]
    if encoding == "utf-8-sig" and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        for _ in _chunks(data, encoding, "strict"):
            pass
        return encoding, ()
    except UnicodeError:
        if encoding != "utf-8-sig":
            raise InputError(
                f"the file looks like {encoding.upper()} text but is damaged"
            ) from None
    if declared := _DECLARED.match(head):
        with suppress(LookupError, UnicodeError):
            if "<".encode(name := declared[1].decode()) == b"<" and "utf" not in name.lower():
                return name, ()
    if page := _code_page(data[:10_000]):
        return page, (f"Not UTF-8, so read as {page}. If names look wrong, save it as UTF-8.",)
    broken = foreign = 0
    for chunk in _chunks(data, encoding):
        broken += chunk.count("\ufffd")
        foreign += len(chunk) - len(chunk.encode("ascii", "ignore"))
    if foreign > 2 * broken:
        return encoding, (f"Characters that are not valid UTF-8 were replaced: {broken:,}.",)
    return "cp1252", ("Not UTF-8, so read as Windows-1252. If names look wrong, save it as UTF-8.",)


def decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """The text of a small file, with a note if its encoding had to be guessed."""
    encoding, notes = _encoding(data)
    text = data.removeprefix(codecs.BOM_UTF8).decode(encoding, "replace")
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if text.startswith("```"):  # pasted with its Markdown fence; the line numbers stay
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    if "\x00" in text:
        raise InputError("the file is not text")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text, notes


class Text:
    """A file of any allowed size as text that can be read many times, but is never held whole."""

    def __init__(self, data: bytes) -> None:
        if len(data) <= MEGABYTE:
            text, self.notes = decode(data)
            data, encoding = text.encode(errors="replace"), "utf-8"
        else:
            encoding, self.notes = _encoding(data)
        self.data, self._encoding = data, encoding
        self.head = self.open().read(100_000).lstrip()
        if "\x00" in self.head:
            raise InputError("the file is not text")

    def open(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self.data), self._encoding, "replace", newline="")

    def chunks(self) -> Iterator[str]:
        stream = self.open()
        return iter(lambda: stream.read(MEGABYTE // 16), "")
