"""What kind of file this is, judged by its content. One that we do not read is named."""

import re
from typing import Literal

from poicore.errors import InputError
from poicore.files.decoding import TextFile

ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
_JSON = re.compile(r"(?>(?://[^\n]*\s*|/\*.*?\*/\s*)*)\x1e?(?:\{|\[\s*[{\[\]])", re.DOTALL)
_SIGNATURES = {
    rb"\x00\x00\x27\x0a": "an Esri shapefile",
    rb"SQLite format 3": "a GeoPackage or SQLite database",
    rb"PAR1": "a Parquet file",
    rb"ARROW1": "an Arrow file",
    rb"fgb\x03": "a FlatGeobuf file",
    rb"....\n\x09OSMHeader": "an OpenStreetMap PBF file",
    rb"........\.FIT": "a FIT activity file",
    rb"%PDF": "a PDF",
    rb"\{\\rtf": "an RTF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*": "a picture",
    rb"7z\xbc\xaf": "a 7z archive",
    rb"Rar!\x1a": "a RAR archive",
    rb"BZh\d1AY": "a bzip2 archive",
    rb"\xfd7zXZ": "an xz archive",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive",
    rb".{257}ustar": "a tar archive",
}


def not_read(what: str) -> InputError:
    return InputError(f"this is {what}, which poicore does not read: export it as GeoJSON or CSV")


def refuse_known_binary(data: bytes) -> None:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or locked Excel file: save it as .xlsx or CSV")
    for signature, name in _SIGNATURES.items():
        if re.match(signature, data[:300], re.DOTALL):
            raise not_read(name)


def syntax_of(text: TextFile) -> Literal["json", "xml", "table"]:
    if _JSON.match(text.head):
        return "json"
    return "xml" if re.match(r"<[?!]|<(?:\w+:)?(?:kml|gpx|osm|html)\b", text.head) else "table"
