import gzip
import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import numpy as np
import pytest
from cachetools import LRUCache

from poicore.sandbox.draft import Draft
from poicore.sandbox.sliders import find_slider, move_slider
from poicore.ui import server_load
from poicore.ui.home.live import HomeRenderer
from poicore.ui.live import precompute
from poicore.ui.state import View
from tests.support.harness import sampled
from tests.support.in_browser import CITY, expected, heights
from tests.support.oracle import random_scenario

SANDBOX = HomeRenderer()
VIEWS = [("max_cost", "typical"), ("share0", "typical")] + [
    (key, which) for key in ("max_cost", "drivers", "paths") for which in ("worst", "best")
]


@pytest.mark.parametrize("view", sampled(VIEWS, 2))
def test_each_frame_is_the_certified_result_of_committing_its_value(view):
    key, which = view
    held = find_slider(CITY, key)
    solved = precompute.frames_for(held, View(which=which), SANDBOX, insist=True, whole=True)
    reply = json.loads(gzip.decompress(solved.reply))
    frames = reply["frames"]
    assert [frame["value"] for frame in frames] == list(held.stops)
    assert held.value in held.stops and len(reply["curve"]["data"][0]["x"]) == len(frames)
    for frame in frames[::4]:
        drawn = [frame["charts"][name]["data"] for name in ("flows", "welfare")]
        assert heights(drawn) == expected(move_slider(CITY, key, frame["value"]), which)


def test_visitors_share_one_solve_wherever_their_sliders_stand(monkeypatch):
    solves, solve = [], precompute._solve
    monkeypatch.setattr(precompute, "_solve", lambda *given: solves.append(1) or solve(*given))
    drafts = [move_slider(CITY.with_seed(31_415), "drivers", count) for count in (100, 500, 20_000)]
    with ThreadPoolExecutor() as pool:
        results = pool.map(
            lambda draft: precompute.frames_for(
                find_slider(draft, "drivers"), View(), SANDBOX, True
            ),
            drafts,
        )
        assert len({result.reply for result in results}) == 1
    assert len(solves) == 1


def test_a_crowded_server_solves_nothing_ahead_but_still_shares():
    first, second = (find_slider(CITY.with_seed(seed), "types") for seed in (27_182, 27_183))
    assert precompute.frames_for(first, View(), SANDBOX, insist=True)
    with ExitStack() as crowd:
        for _ in range(server_load.CROWD):
            crowd.enter_context(server_load.running("someone"))
        assert precompute.frames_for(second, View(), SANDBOX) is None
        assert precompute.frames_for(first, View(), SANDBOX)


def test_what_is_kept_of_large_games_is_bounded_in_bytes(monkeypatch):
    monkeypatch.setattr(precompute, "_known", LRUCache(3_000_000, precompute._known.getsizeof))
    random = np.random.default_rng(0)
    for _ in range(3):
        large = Draft.of(random_scenario(random, 20, 20))
        solved = precompute.frames_for(find_slider(large, "share0"), View(), SANDBOX, insist=True)
        assert solved.size > 21 * 3 * 20 * 20 * 8  # its stops' masses alone
    assert len(precompute._known) == 2
