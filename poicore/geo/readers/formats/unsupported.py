"""The formats that poicore does not read, but knows well enough to name when it refuses them."""

import re

from poicore.errors import InputError, quoted

_OLD_EXCEL_SIGNATURE = b"\xd0\xcf\x11\xe0"
_SIGNATURE_LENGTH = 300  # bytes; enough to reach tar's
_BY_FIRST_BYTES = {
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
_BY_ZIP_MEMBER = {
    r"\.shp$": "an Esri shapefile",
    r"\.gdbtable$": "an Esri geodatabase",
    r"^word/document\.xml$": "a Word document",
    r"^content\.xml$": "an OpenDocument file",
    r"^xl/workbook\.bin$": "a binary Excel workbook",
    r"\.iwa$": "an Apple Numbers file",
}
_BY_XML_ROOT = {
    "osm": "OpenStreetMap XML",
    "html": "a web page",
    "FeatureCollection": "GML",
    "TrainingCenterDatabase": "a TCX activity file",
    "Workbook": "an Excel 2003 XML workbook",
}


def unsupported_format(description: str) -> InputError:
    """Return the error for a file that is of a format such as "a PDF"."""
    return InputError(
        f"this is {description}, which poicore does not read: export it as GeoJSON or CSV"
    )


def unsupported_xml(root_tag: str) -> InputError:
    """Return the error for XML with this root element, which is neither KML's nor GPX's."""
    return unsupported_format(_BY_XML_ROOT.get(root_tag, f"XML of the kind {quoted(root_tag)}"))


def refuse_by_first_bytes(data: bytes) -> None:
    """Raise InputError if a file begins as one of the unsupported binary formats does."""
    if data.startswith(_OLD_EXCEL_SIGNATURE):
        raise InputError("this is an old or locked Excel file: save it as .xlsx or CSV")
    for signature, description in _BY_FIRST_BYTES.items():
        if re.match(signature, data[:_SIGNATURE_LENGTH], re.DOTALL):
            raise unsupported_format(description)


def refuse_by_zip_members(member_names: list[str]) -> None:
    """Raise InputError if a zip archive's members show it to be of an unsupported format."""
    for pattern, description in _BY_ZIP_MEMBER.items():
        if any(re.search(pattern, name.lower()) for name in member_names):
            raise unsupported_format(description)
