"""A verdict's wording follows from what its check computes."""

import pytest

from poicore import Power
from poicore.studies.paper.claim_checks import examples, theory_checks
from poicore.studies.paper.claim_checks.experiment_checks import range_status
from poicore.studies.paper.reported_results import Spread
from tests.support.oracle import build_scenario


def test_a_verdict_follows_its_example(monkeypatch):
    checks = [
        theory_checks.check_asp_keeps_half_on_many_paths,
        theory_checks.check_spreading_gathers_no_more,
    ]
    lemma, spreading = (check(None) for check in checks)
    assert lemma.status == spreading.status == "Does not hold"
    assert " 0% take it" in lemma.reason
    assert "keep finding the same PoIs" in spreading.reason

    # One costly path and no overlap: the lemma holds, and one path yields as much as all six.
    favourable = build_scenario([9, 0, 0, 0, 0, 0], [100] * 6, [1], [[9, 1, 1, 1, 1, 1]], Power(1))
    monkeypatch.setattr(examples, "load_case", lambda name: favourable)
    lemma, spreading = (check(None) for check in checks)
    assert lemma.status == spreading.status == "Holds"
    assert " 50% take it" in lemma.reason
    assert "keep finding the same PoIs" not in spreading.reason


@pytest.mark.parametrize(
    ("ours", "status"),
    [
        (Spread(0.27, 0.45, "rises"), "Roughly reproduced"),
        (Spread(0.3, 0.4, "falls"), "Not reproduced"),
        (Spread(0.1, 0.2, "rises"), "Not reproduced"),
        (Spread(0.6, 0.7, "falls"), "Exceeded"),
    ],
)
def test_a_range_is_exceeded_only_if_all_of_ours_is_above_it(ours, status):
    assert range_status(ours, reported=Spread(0.29, 0.44, "rises")) == status
