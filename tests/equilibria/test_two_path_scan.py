"""The scan for the equilibria of any rule on two paths."""

import numpy as np
import pytest

from poicore import Rule, solve
from poicore.equilibria import two_path_scan
from poicore.games import Games
from poicore.mechanisms import fit
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.solver import equilibrium_of_each
from tests.support.fine_scan import scanned_extremes
from tests.support.oracle import awkward_scenario, build_scenario
from tests.support.own_rules import TWINS, equilibria_of
from tests.support.sampling import sampled


def rule_charging_first_path(charge):
    """A rule that charges `charge(x)` on the first path, where x is that path's flow."""
    return Rule("Odd", charge=lambda path: [charge(path.flow[0]), 0])


@pytest.mark.parametrize("seed", sampled(range(60), 8))
def test_the_scan_misses_nothing_that_a_finer_one_finds(seed):
    rng = np.random.default_rng(seed)
    scenario = awkward_scenario(rng, paths=2, types=1 + seed % 4, power=seed % 3 == 0)
    games = Games.of(scenario)
    frequency = rng.uniform(5, 60)
    wavy = Rule(
        "Wavy",
        access=lambda path: 0.5 + 0.5 * np.sin(frequency * path.flow),
        charge=lambda path: -path.cost * (seed % 2),
    )
    slider_rule = RuleSettings(hide=rng.random()).name
    rule = fit(slider_rule if seed % 4 == 0 else wavy, games)
    least, most = scanned_extremes(rule)
    tolerance = 1e-6 * games.scale[0]
    assert equilibrium_of_each(rule, "worst").delivered[0] <= least + tolerance
    assert equilibrium_of_each(rule, "best").delivered[0] >= most - tolerance


def test_the_scan_finds_two_roots_in_one_cell_and_a_root_that_only_touches():
    for depth, roots in ((1e-4, {0.3009, 0.3011}), (0, {0.301})):
        rule = rule_charging_first_path(lambda x, depth=depth: 1e4 * (x - 0.301) ** 2 - depth)
        points = two_path_scan.scan_equilibria(fit(rule, Games.of(TWINS)))
        flows = points.masses[:, 0, 0]
        assert set(flows.round(4).tolist()) == {0, *roots}


def test_the_extremes_of_an_interval_are_its_edge_and_its_peak():
    scenario = build_scenario([0, 0], [1000, 1500], [1], [[1, 1]])
    rule = rule_charging_first_path(lambda x: 900 * (max(x - 0.8123, 0) - max(0.1234 - x, 0)))
    result = equilibria_of(scenario, rule)
    assert result.worst.flow[0] == pytest.approx(0.8123, abs=1e-6)
    assert result.best.flow == pytest.approx(solve(scenario, []).optimum.flow, abs=1e-6)


def test_a_rule_that_jumps_keeps_an_equilibrium_that_is_a_single_point():
    rule = rule_charging_first_path(lambda x: 100 * np.sign(round(x - 0.25, 12)))
    assert equilibria_of(TWINS, rule).typical.flow == pytest.approx([0.25, 0.75])
