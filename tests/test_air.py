import numpy as np
import pytest

from poicore import Coverage, Power, los_angeles, solve
from poicore.equilibria.logit_path import logit_limit
from poicore.games import Games
from poicore.geo.los_angeles import paper_paths
from poicore.mechanisms.air import Air
from poicore.mechanisms.base import Proposal
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import load_case
from poicore.solver import equilibrium
from poicore.studies.comparison import compare
from poicore.studies.mechanisms import day_by_day
from poicore.studies.paper import experiments
from tests.harness import sampled
from tests.oracle import Model, awkward_scenario, build


def slider_game(random, paths, types, power):
    """Any position of the sidebar, with each slider at one of its ends a fair part of the time."""

    def position(least, greatest):
        return float(np.clip(random.uniform(-0.15, 1.15), 0, 1) * (greatest - least) + least)

    draft = Draft.drawn(paper_paths(), int(random.integers(999_999)))
    draft = (
        draft.with_path_count(paths).with_type_count(types).with_max_cost(round(position(0, 500)))
    )
    draft = draft.with_curve(
        Power(round(position(1, 20)) / 20) if power else Coverage(round(position(100, 20_000)))
    )
    if random.random() < 0.3:
        draft = draft.with_cost(int(random.integers(paths)), round(position(0, 500)))
    if types > 1 and random.random() < 0.5:
        draft = draft.with_share(int(random.integers(types)), position(0, 1))
    return draft.with_top_weight(position(1 / paths, 1)).scenario


@pytest.mark.parametrize("hundred", sampled(range(20), 2))
def test_certifies_2000_games_over_the_sliders_whole_range(hundred):
    random = np.random.default_rng([2000, hundred])
    shapes = [(2 + n % 11, 1 + n % 12, n % 5 < 2) for n in range(5 * hundred, 5 * hundred + 5)]
    scenarios = [slider_game(random, *shape) for shape in shapes for _ in range(20)]
    found = compare(scenarios, ["air"])
    assert sum("air" in each.outcomes for each in found) == 100
    for each in found[::7]:
        assert Model(each.scenario).regret(each.outcomes["air"]) <= each.tolerance


def test_the_shortcut_ends_where_the_logit_path_does():
    rule = Air(experiments.grid_games(2, 5))
    quick = rule.shortcut()[0].sum(axis=1)
    slow = logit_limit(rule.ranked, rule.smooth_access, np.arange(200), np.zeros((200, 6)), 3)[
        0
    ].sum(axis=1)
    taken = np.isfinite(quick).all(axis=1)
    assert taken.sum() > 150
    assert quick[taken] == pytest.approx(slow[taken], abs=1e-6)


@pytest.mark.parametrize("paths", [6, 12])
def test_sorting_finds_the_logit_limit_where_paths_go_unused(paths):
    city = Draft.drawn(paper_paths()).with_path_count(paths)
    games = Games.of(*(city.with_seed(n).with_max_cost(200 + 5 * n).scenario for n in range(60)))
    rule = Air(games)
    quick = equilibrium(rule)
    limit = logit_limit(rule.ranked, rule.smooth_access, np.arange(60), np.zeros((60, paths)))
    slow = rule.check(Proposal(rule.order.undo(limit[0]), limit[1]))
    rows = (quick.method == "type sorting") & (quick.flow == 0).any(axis=1) & slow.certified
    assert rows.sum() > 30
    assert quick.flow[rows] == pytest.approx(slow.flow[rows], abs=1e-6)
    assert quick.access[rows] == pytest.approx(slow.access[rows], abs=1e-5)


def test_replicator_dynamics_reach_the_typical_flow_in_los_angeles():
    run = day_by_day.adapt(los_angeles(), "air", day_by_day.even_start(los_angeles()))
    assert run.flows[-1] == pytest.approx(
        equilibrium(Air(Games.of(los_angeles()))).flow[0], abs=2e-3
    )


def test_free_paths_share_access_and_the_own_round_reading_halves_the_flow():
    found = solve(
        build([0] * 4, [100] * 4, [1], [[4, 3, 2, 1]]), ["air", "air-own-round"]
    ).mechanisms
    assert found["air"].typical.access == pytest.approx([1 / 4] * 4)
    assert found["air"].typical.flow == pytest.approx([3 / 4, 1 / 6, 1 / 24, 1 / 24])
    assert found["air-own-round"].typical.access == pytest.approx([1 / 2] * 4)
    assert found["air-own-round"].typical.flow == pytest.approx([1 / 2, 1 / 4, 1 / 8, 1 / 8])


def test_case_one_in_a_later_round_keeps_the_earlier_fractions():
    scenario = build([0, 50, 80, 10], [1000] * 4, [1], [[0.6, 0.399, 0.001, 0]], Power(1))
    found = solve(scenario, ["air"]).mechanisms["air"]
    assert found.parameters["case_1_round"] == 2
    first, tilt = found.typical.flow[0], 40 / 2000
    assert found.typical.access == pytest.approx(
        [1 - first, *(first * (0.5 + t) for t in (tilt, tilt, -tilt))]
    )


def test_two_basins_has_two_stable_equilibria_and_an_unstable_one_between():
    points = Air(Games.of(load_case("two-basins"))).rest_points(0)
    assert [point.stable for point in points] == [True, False, True]
    assert [points[0].flow, points[2].flow] == pytest.approx([0, 0.47009], abs=1e-5)


@pytest.mark.parametrize("seed", sampled(range(60), 16))
def test_a_scan_finds_no_two_path_equilibrium_that_we_miss(seed):
    scenario = awkward_scenario(np.random.default_rng(seed), 2, 1 + seed % 4, seed % 2)
    model, rule = Model(scenario), Air(Games.of(scenario))
    costly, cheap = model.order
    x, fixed = np.linspace(0, 1, 20_001), model.case_one()
    lead = min(2 * fixed[1], 1) if fixed else 1 - 2 * x
    gains = [
        lead * (w[costly] * model.found(costly, x) + w[cheap] * model.found(cheap, 1 - x))
        - model.c[costly]
        for w in model.w
    ]
    excess = np.array(model.eta) @ (np.array(gains) > 1e-9 * model.scale) - x
    ours = np.array([point.flow for point in rule.rest_points(0)])
    assert len(ours)
    for crossing in x[1:][excess[1:] * excess[:-1] < 0]:
        assert np.abs(ours - crossing).min() < 1e-4


def test_the_search_finds_everyone_on_a_heaviest_path_that_is_free():
    found = solve(
        build([0, 400, 400, 400], [1000] * 4, [1, 1], [[7, 1, 1, 1]] * 2, Power(1)), ["air"]
    )
    assert found.mechanisms["air"].worst.flow == pytest.approx([1, 0, 0, 0], abs=1e-6)
    assert not found.mechanisms["air"].exact
