"""Type sorting ends at the same equilibrium as the logit path."""

import numpy as np
import pytest

from poicore.curves import Coverage
from poicore.equilibria.logit_path import logit_limit
from poicore.games import Games
from poicore.geo.los_angeles import paper_paths
from poicore.mechanisms.air import Air
from poicore.mechanisms.base import Proposal
from poicore.sandbox.draft import Draft
from poicore.scenario import Path, Scenario, UserType
from poicore.solver import equilibrium_of_each
from poicore.studies.paper import experiments
from tests.support.drafts import DEFAULT_DRAFT


def logit_limit_from_even_split(rule, step_divisor=1):
    """The masses and the splits at the end of each game's logit path, in ranked path order."""
    rows = np.arange(len(rule.games))
    log_prior = np.zeros_like(rule.games.costs)
    return logit_limit(rule.ranked, rule.smooth_access, rows, log_prior, step_divisor)


def test_the_shortcut_ends_where_the_logit_path_does():
    rule = Air(experiments.heatmap_games(2, 5))
    sorted_masses, _ = rule.typical_without_logit_path()
    logit_masses, _ = logit_limit_from_even_split(rule, step_divisor=3)
    sorted_flow = sorted_masses.sum(axis=1)
    logit_flow = logit_masses.sum(axis=1)
    solved = np.isfinite(sorted_flow).all(axis=1)
    assert solved.sum() > 150
    assert sorted_flow[solved] == pytest.approx(logit_flow[solved], abs=1e-6)


@pytest.mark.parametrize("paths", [6, 12])
def test_sorting_finds_the_logit_limit_where_paths_go_unused(paths):
    draft = Draft.drawn(paper_paths()).with_path_count(paths)
    scenarios = [draft.with_seed(n).with_max_cost(200 + 5 * n).scenario for n in range(60)]
    rule = Air(Games.of(*scenarios))
    typical = equilibrium_of_each(rule)
    masses, splits = logit_limit_from_even_split(rule)
    limit = rule.check(Proposal(rule.order.to_input_order(masses), splits))
    has_unused_path = (typical.flow == 0).any(axis=1)
    compared = (typical.method == "type sorting") & has_unused_path & limit.certified
    assert compared.sum() > 30
    assert typical.flow[compared] == pytest.approx(limit.flow[compared], abs=1e-6)
    assert typical.access[compared] == pytest.approx(limit.access[compared], abs=1e-5)


@pytest.mark.parametrize(("weight", "drivers"), [(0.6, 250), (0.1, 100), (0, 100)])
def test_sorting_finds_the_logit_limit_where_everyone_takes_the_free_path(weight, drivers):
    draft = Draft.drawn(paper_paths()).with_max_cost(400).with_curve(Coverage(drivers))
    scenarios = [draft.with_seed(n).with_cheapest_weight(weight).scenario for n in range(40)]
    rule = Air(Games.of(*scenarios))
    typical = equilibrium_of_each(rule)
    masses, splits = logit_limit_from_even_split(rule)
    limit = rule.check(Proposal(rule.order.to_input_order(masses), splits))
    all_on_free_path = typical.flow[rule.games.costs == 0] > 1 - 1e-9
    compared = (typical.method == "type sorting") & all_on_free_path & limit.certified
    assert compared.sum() > 20
    assert typical.flow[compared] == pytest.approx(limit.flow[compared], abs=1e-6)
    assert typical.access[compared] == pytest.approx(limit.access[compared], abs=1e-5)


def test_drivers_spread_out_although_sorting_overshoots_to_the_free_path():
    paths = [Path("A", 500, 2000), Path("B", 20, 2000), Path("C", 0, 2000)]
    types = [UserType("Diners", 1, [7, 0, 1]), UserType("Tourists", 1, [2, 7, 4])]
    rule = Air(Games.of(Scenario(paths, types)))
    masses, _ = logit_limit_from_even_split(rule)
    limit_flow = rule.order.to_input_order(masses).sum(axis=1)
    assert limit_flow.min() > 0.1
    assert equilibrium_of_each(rule).flow == pytest.approx(limit_flow, abs=1e-6)


@pytest.mark.parametrize("top_weight", [0.6, 0.75, 1])
def test_drivers_desert_a_costly_first_path_although_they_could_settle_on_it(top_weight):
    beverly, west_3rd = 3, 4
    scenario = DEFAULT_DRAFT.with_cost(beverly, 300).with_top_weight(top_weight).scenario
    rule = Air(Games.of(scenario))
    masses, _ = logit_limit_from_even_split(rule, step_divisor=3)
    assert rule.order.to_input_order(masses)[0, :, west_3rd].sum() == pytest.approx(1)
    assert equilibrium_of_each(rule).flow[0, west_3rd] == pytest.approx(1)
    assert equilibrium_of_each(rule, "best").flow[0, beverly] > 0.1
