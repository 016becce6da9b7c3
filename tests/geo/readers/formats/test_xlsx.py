"""Excel workbooks: finding their parts, and reading their numbers."""

import zipfile

import openpyxl
import pytest

from poicore.errors import InputError
from poicore.geo.readers import read_pois, read_routes
from tests.support.locations import ROOT
from tests.support.sample_files import MILL, RIDGE, wkt_positions, workbook_bytes, zipped


@pytest.mark.parametrize(
    ("link_template", "member_template"),
    [
        ("./{}", "xl/{}"),
        ("/xl/{}", "xl/{}"),
        ("../xl/{}", "xl/{}"),
        ("{}", "./xl/{}"),
        ("{}", "/XL/{}"),
        ("my%20parts/{}", "xl\\My Parts\\{}"),
    ],
)
def test_a_workbooks_parts_are_found_however_their_paths_are_spelled(
    link_template, member_template
):
    with zipfile.ZipFile(ROOT / "tests/fixtures/more-files/strings_part_in_capitals.xlsx") as book:
        links = book.read("xl/_rels/workbook.xml.rels").decode()
        links = links.replace("worksheets/sheet1.xml", link_template.format("sheet.xml"))
        links = links.replace("SharedStrings.xml", link_template.format("text.xml"))
        parts = {
            "./xl/Workbook.xml": book.read("xl/workbook.xml"),
            "xl/_rels/Workbook.xml.rels": links,
            member_template.format("Sheet.xml"): book.read("xl/worksheets/sheet1.xml"),
            member_template.format("Text.xml"): book.read("xl/SharedStrings.xml"),
        }
    assert read_pois(zipped(parts)).places.total == 3


def workbook_with_text_index(index):
    """A workbook of one place, whose first header is the shared string with this index."""
    sheet = (
        f'<a><row><c t="s"><v>{index}</v></c><c t="s"><v>1</v></c></row>'
        "<row><c><v>34.07</v></c><c><v>-118.31</v></c></row></a>"
    )
    parts = {
        "xl/workbook.xml": '<workbook><sheet name="A" r:id="a"/></workbook>',
        "xl/_rels/workbook.xml.rels": '<a><Relationship Id="a" Target="sheet.xml"/></a>',
        "xl/sharedStrings.xml": "<a><si><t>lat</t></si><si><t>lon</t></si></a>",
        "xl/sheet.xml": sheet,
    }
    return zipped(parts)


@pytest.mark.parametrize("zeros", [1, 11, 5000])
def test_leading_zeros_in_a_texts_index_change_nothing(zeros):
    places = read_pois(workbook_with_text_index("0" * zeros)).places
    assert places.points.tolist() == [[34.07, -118.31]]
    with pytest.raises(InputError, match="a cell's text is missing"):
        read_pois(workbook_with_text_index("0" * zeros + "99"))


def test_long_ids_keep_every_digit():
    ids = ["7301958824405517781", "7301958824405517782"]
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.append(["route_id", "WKT"])
    for route_id, line in zip(ids, (MILL, RIDGE), strict=True):
        sheet.append([route_id, f"LINESTRING ({wkt_positions(line)})"])
    for cell in sheet["A"][1:]:
        cell.data_type = "n"  # stored as a number
    routes, _ = read_routes(workbook_bytes(workbook))
    assert [route.name for route in routes] == ids
