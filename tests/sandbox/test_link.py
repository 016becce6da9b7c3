"""Links carry any scenario exactly, and a damaged link says which part was lost."""

import random
from urllib.parse import parse_qsl

import numpy as np
import pytest

from poicore import Power, load_scenario, scenario_to_json, solve
from poicore.files.scenario_file import read_scenario
from poicore.sandbox.draft import Draft
from poicore.sandbox.link import from_link, to_link
from poicore.sandbox.presets import PRESETS, preset
from poicore.sandbox.sliders import move_slider
from tests.support.drafts import DEFAULT_DRAFT
from tests.support.locations import ROOT
from tests.support.oracle import awkward_scenario

FIXTURES = ROOT / "tests" / "fixtures"
EDITED = (
    DEFAULT_DRAFT.with_path_count(8).with_seed(9).with_preference(1, 2, 0.0).with_curve(Power(0.35))
)


def test_a_link_keeps_what_is_out_of_play():
    three_paths = move_slider(DEFAULT_DRAFT, "paths", 3)
    edited = move_slider(three_paths, "share0", 100)
    opened, ignored = from_link(to_link(edited))
    assert ignored == []
    assert opened.scenario == edited.scenario

    six_paths = move_slider(opened, "paths", 6)
    assert six_paths.scenario.paths == DEFAULT_DRAFT.scenario.paths
    restored = move_slider(six_paths, "share0", 19)
    assert restored.shares[1:] == pytest.approx(DEFAULT_DRAFT.shares[1:], abs=2e-3)


@pytest.mark.parametrize("hint", ["los-angeles~paths-4", "los-angeles~paths-nan~x", "?", "~~"])
def test_a_links_numbers_outrank_its_moves(hint):
    edited = move_slider(DEFAULT_DRAFT, "max_cost", 75)
    opened, _ = from_link(to_link(edited) | {"moves": hint})
    assert opened.scenario == edited.scenario


def test_the_released_file_and_link_open_without_any_random_stream(monkeypatch):
    monkeypatch.setattr(np.random, "default_rng", None)
    monkeypatch.setattr(random.Random, "random", lambda self: 0.5)
    query = (FIXTURES / "link-v1.txt").read_text().strip()
    draft, ignored = from_link(dict(parse_qsl(query)))
    assert ignored == []
    assert draft.scenario == load_scenario(FIXTURES / "scenario-v1.json")
    assert solve(draft.scenario, []).optimum.welfare == pytest.approx(886.87914, rel=1e-6)


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_survives_a_link(name):
    assert from_link(to_link(preset(name))) == from_link({"preset": name}) == (preset(name), [])


@pytest.mark.parametrize("seed", range(20))
def test_any_scenario_survives_a_link_and_a_file(seed):
    path_count = 2 + 3 * seed
    type_count = 60 - 3 * seed
    scenario = awkward_scenario(np.random.default_rng(seed), path_count, type_count, seed % 2)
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
    _, ignored = from_link(to_link(EDITED) | {"v": "2"})
    assert "version '2'" in ignored[0]
