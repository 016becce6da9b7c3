"""Scenario files and links. The fixtures from release 1.0 must open in every later release."""

import json
import random
from urllib.parse import parse_qsl

import numpy as np
import pytest

from poicore import InputError, Power, load_scenario, scenario_to_json, solve
from poicore.files.csv_export import to_csv
from poicore.files.scenario_file import read_scenario
from poicore.sandbox.draft import Draft
from poicore.sandbox.link import from_link, to_link
from poicore.sandbox.presets import DEFAULT_PRESET, PRESETS, load_case, preset
from tests.harness import ROOT
from tests.oracle import awkward_scenario

FIXTURES = ROOT / "tests" / "fixtures"
TEXT = scenario_to_json(load_case("two-paths")).replace("Path 1", "Café")
EDITED = (
    preset(DEFAULT_PRESET)
    .with_path_count(8)
    .with_seed(9)
    .with_preference(1, 2, 0.0)
    .with_curve(Power(0.35))
)


def test_the_released_file_and_link_open_without_any_random_stream(monkeypatch):
    monkeypatch.setattr(np.random, "default_rng", None)
    monkeypatch.setattr(random.Random, "random", lambda self: 0.5)
    draft, ignored = from_link(dict(parse_qsl((FIXTURES / "link-v1.txt").read_text().strip())))
    assert ignored == []
    assert draft.scenario == load_scenario(FIXTURES / "scenario-v1.json")
    assert solve(draft.scenario, []).optimum.welfare == pytest.approx(886.87914, rel=1e-6)


def test_released_preset_names_remain():
    assert set(PRESETS) >= {
        "los-angeles",
        "famous-street",
        "dear-fuel",
        "rush-hour",
        "twelve-paths",
        "two-paths",
        "two-basins",
        "six-linear",
        "saturating",
    }


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_survives_a_link(name):
    assert from_link(to_link(preset(name))) == from_link({"preset": name}) == (preset(name), [])


@pytest.mark.parametrize("seed", range(20))
def test_any_scenario_survives_a_link_and_a_file(seed):
    scenario = awkward_scenario(np.random.default_rng(seed), 2 + 3 * seed, 60 - 3 * seed, seed % 2)
    assert from_link(to_link(Draft.of(scenario)))[0].scenario == scenario
    assert read_scenario(scenario_to_json(scenario).encode())[0] == scenario


@pytest.mark.parametrize("key", ["seed", "curve", "types"])
@pytest.mark.parametrize(
    "damage", [lambda text: "x" + text, lambda text: "", lambda text: text[:-3] + "é!"]
)
def test_a_damaged_part_is_named_and_the_rest_is_kept(key, damage):
    link = to_link(EDITED)
    draft, ignored = from_link(link | {key: damage(link[key])})
    assert [line.split(":")[0] for line in ignored] == [key]
    assert draft.scenario.paths == EDITED.scenario.paths


def test_a_link_cut_anywhere_is_never_misread():
    query = "&".join(f"{key}={value}" for key, value in to_link(EDITED).items())
    for length in range(3, len(query), 7):
        draft, ignored = from_link(dict(parse_qsl(query[:length])))
        assert ignored or draft.scenario == EDITED.scenario


def test_an_unknown_link_version_is_reported():
    assert "version '2'" in from_link(to_link(EDITED) | {"v": "2"})[1][0]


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


def test_names_stay_text_in_csv():
    rows = [{"name": name, "value": -1.5} for name in ("=1+1", " @SUM(A1)", "a,b")]
    assert to_csv(rows) == "name,value\n'=1+1,-1.5\n' @SUM(A1),-1.5\n\"a,b\",-1.5\n"
