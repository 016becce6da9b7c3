from poicore.studies.mechanisms import two_paths
from tests.support.oracle import build


def test_a_charge_is_feasible_just_when_its_flow_lies_between_x_low_and_x_high():
    tolls = two_paths.tolls(build([300, 0], [1000] * 2, [1, 1], [[9, 1], [1, 9]]))
    between = (tolls.low <= tolls.flows + 1e-9) & (tolls.flows <= tolls.high + 1e-9)
    assert between.tolist() == (tolls.taus <= tolls.feasible_up_to).tolist()
    assert 0 < tolls.feasible_up_to < 300 and tolls.low[between].max() > 0
