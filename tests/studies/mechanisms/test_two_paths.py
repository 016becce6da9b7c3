"""The charges that are feasible for ASP on two paths."""

from poicore.studies.mechanisms import two_paths
from tests.support.oracle import build_scenario


def test_a_charge_is_feasible_just_when_its_flow_lies_between_x_low_and_x_high():
    opposite_tastes = build_scenario([300, 0], [1000] * 2, [1, 1], [[9, 1], [1, 9]])
    sweep = two_paths.sweep_charges(opposite_tastes)
    above_x_low = sweep.min_willing_flows <= sweep.flows + 1e-9
    below_x_high = sweep.flows <= sweep.max_willing_flows + 1e-9
    between = above_x_low & below_x_high
    feasible = sweep.charges <= sweep.max_feasible_charge
    assert between.tolist() == feasible.tolist()
    assert 0 < sweep.max_feasible_charge < 300
    assert sweep.min_willing_flows[between].max() > 0
