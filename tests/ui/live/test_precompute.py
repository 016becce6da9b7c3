"""A slider's frames are true, shared between visitors, skipped when busy, and bounded."""

import gzip
import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import product

import numpy as np
import pytest
from cachetools import LRUCache

from poicore.sandbox.draft import Draft
from poicore.sandbox.sliders import find_slider, move_slider
from poicore.studies.comparison import compare
from poicore.ui import server_load
from poicore.ui.home.flows_chart import flow_marks
from poicore.ui.home.live import HomeRenderer
from poicore.ui.home.marks import Box
from poicore.ui.home.verdict import verdict_html
from poicore.ui.home.welfare_chart import welfare_marks
from poicore.ui.live import precompute, shared_frames
from poicore.ui.view import View
from tests.support.drafts import DEFAULT_DRAFT as CITY
from tests.support.oracle import random_scenario
from tests.support.sampling import sampled

RENDERER = HomeRenderer()
SLIDERS_AND_EQUILIBRIA = [
    ("max_cost", "typical"),
    ("cheapest_weight", "typical"),
    ("share0", "typical"),
    *product(["max_cost", "drivers", "paths"], ["worst", "best"]),
]


@pytest.mark.parametrize("case", sampled(SLIDERS_AND_EQUILIBRIA, 2))
def test_each_frame_is_the_certified_result_of_committing_its_value(case):
    key, which = case
    slider = find_slider(CITY, key)
    solved = precompute.frames_for(
        slider, View(which=which), RENDERER, even_if_busy=True, with_details=True
    )
    reply = json.loads(gzip.decompress(solved.reply))
    frames = reply["frames"]
    assert [frame["value"] for frame in frames] == list(slider.stops)
    assert slider.value in slider.stops
    assert len(reply["curve"]["data"][0]["x"]) == len(frames)
    for frame in frames[::4]:
        committed = move_slider(CITY, key, frame["value"])
        comparison = compare([committed.scenario], View().names, which)[0]
        expected = {
            "flows": flow_marks(comparison, pinned=None),
            "welfare": welfare_marks(comparison, "optimum", pinned=None),
        }
        for name, marks in expected.items():
            heights = [Box(*box).height for box in frame["charts"][name]["boxes"]]
            assert heights == pytest.approx([box.height for box in marks.boxes], abs=2e-4)
        assert frame["texts"]["verdict"] == verdict_html(comparison, "optimum", pin=None)


def test_visitors_share_one_solve_wherever_their_sliders_stand(monkeypatch):
    solve_and_draw = precompute.SidebarJob.solve_and_draw
    calls = []

    def record_call(*arguments):
        calls.append(arguments)
        return solve_and_draw(*arguments)

    def reply_for(draft):
        slider = find_slider(draft, "drivers")
        return precompute.frames_for(slider, View(), RENDERER, even_if_busy=True).reply

    monkeypatch.setattr(precompute.SidebarJob, "solve_and_draw", record_call)
    drafts = [move_slider(CITY.with_seed(31_415), "drivers", count) for count in (100, 500, 20_000)]
    with ThreadPoolExecutor() as pool:
        replies = set(pool.map(reply_for, drafts))
    assert len(replies) == 1
    assert len(calls) == 1


def test_a_crowded_server_solves_nothing_ahead_but_still_shares():
    solved_slider = find_slider(CITY.with_seed(27_182), "types")
    new_slider = find_slider(CITY.with_seed(27_183), "types")
    assert precompute.frames_for(solved_slider, View(), RENDERER, even_if_busy=True)
    with ExitStack() as crowd:
        for _ in range(server_load.BUSY_RUN_COUNT):
            crowd.enter_context(server_load.track_run("someone"))
        assert precompute.frames_for(new_slider, View(), RENDERER) is None
        assert precompute.frames_for(solved_slider, View(), RENDERER)


def test_what_is_kept_of_large_games_is_bounded_in_bytes(monkeypatch):
    small_cache = LRUCache(1_600_000, shared_frames._cache.getsizeof)
    monkeypatch.setattr(shared_frames, "_cache", small_cache)
    rng = np.random.default_rng(0)
    for _ in range(3):
        large = Draft.of(random_scenario(rng, 20, 20))
        solved = precompute.frames_for(
            find_slider(large, "share0"), View(), RENDERER, even_if_busy=True
        )
        # Its masses alone: 11 stops and 3 mechanisms, each with 20 × 20 floats of 8 bytes.
        assert solved.size > 11 * 3 * 20 * 20 * 8
    assert len(small_cache) == 2
