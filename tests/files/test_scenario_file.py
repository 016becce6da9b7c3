"""Scenario files are read as people save them, and a bad one's message names the field."""

import json

import pytest

from poicore import InputError, scenario_to_json
from poicore.files.scenario_file import read_scenario
from poicore.sandbox.presets import load_case

TEXT = scenario_to_json(load_case("two-paths")).replace("Path 1", "Café")


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        TEXT.replace("\n", " // note\r\n").replace("0.3]", "0.3,]").encode(),
        TEXT.replace('"cost": 50', '"Cost": "50"').encode(),
    ],
)
def test_files_as_people_save_them(data):
    assert read_scenario(data)[0] == read_scenario(TEXT.encode())[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 2', "version '2' is unknown"),
        ('"version": 1', '"version": true', "version"),
        ('"version": 1,', "", "version is missing"),
        ('"cost": 50', '"cost": NaN', r"paths\[0\].cost must be a number"),
        ('"cost": 50', '"cost": -1', r"paths\[0\].cost must not be negative"),
        ('"cost": 50', '"cost": 1e999', r"paths\[0\].cost must be between"),
        ('"cost": 50', '"cost": 1' + "0" * 400, r"paths\[0\].cost must be between"),
        ('"cost": 50', '"cost": 1' + "0" * 5000, "too long"),
        ('"cost": 50', '"cost": 50, "cost": 5', "given twice"),
        ('"cost": 50', '"cost": true', r"paths\[0\].cost"),
        ('"pois": 3875', '"pois": 1', r"paths\[0\].pois must be above 1"),
        ("[0.7, 0.3]", "[0.7]", r"types\[0\].preferences has 1 numbers for 2 paths"),
        ("[0.7, 0.3]", "[0, 0]", "all zero"),
        ("[0.7, 0.3]", "[" * 9999 + "]" * 9999, "nested deeper"),
        ('"coverage"', '"cubic"', "utility.kind"),
        ('"coverage", "users": 2000', '"power", "exponent": 1.5', "utility.exponent"),
        ("Café", "\\ud800", "Unicode"),
        ("Café", "x" * 1_000_000, "larger than the limit of 1 MB"),
        ("}\n  ]", "\n  ]", "not valid JSON at line"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_gets_a_message_that_names_the_field(old, new, message):
    assert old in TEXT
    with pytest.raises(InputError, match=message):
        read_scenario(TEXT.replace(old, new).encode())


def test_more_than_sixty_paths_are_refused():
    document = json.loads(TEXT)
    document["paths"] *= 31
    with pytest.raises(InputError, match="2 to 60, not 62"):
        read_scenario(json.dumps(document).encode())
