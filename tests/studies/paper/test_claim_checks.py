"""A verdict's wording follows from what its check computes."""

from poicore import Power
from poicore.studies.paper.claim_checks import theory_checks
from tests.support.oracle import build_scenario


def test_a_card_says_what_it_computes(monkeypatch):
    assert "fails here" in theory_checks.check_asp_keeps_half_on_many_paths(None).reason
    assert "the reverse" in theory_checks.check_spreading_gathers_no_more(None).reason

    # One costly path and no overlap: the lemma holds, and pooling gathers as much as spreading.
    favourable = build_scenario([9, 0, 0, 0, 0, 0], [100] * 6, [1], [[9, 1, 1, 1, 1, 1]], Power(1))
    monkeypatch.setattr(theory_checks, "load_case", lambda name: favourable)
    lemma_verdict = theory_checks.check_asp_keeps_half_on_many_paths(None)
    assert lemma_verdict.status == "Holds"
    assert "holds here" in lemma_verdict.reason
    spreading_verdict = theory_checks.check_spreading_gathers_no_more(None)
    assert spreading_verdict.status == "Holds"
    assert "the reverse" not in spreading_verdict.reason


def test_the_verdict_on_complexity_does_not_rest_on_our_optimiser(monkeypatch):
    monkeypatch.setattr(theory_checks, "compare", None)
    verdict = theory_checks.check_optimum_is_hard_to_compute(None)
    assert verdict.reason.startswith("This is an argument")
