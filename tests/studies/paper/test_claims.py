import pytest

from poicore import Power
from poicore.studies.paper import claim_checks, claims
from tests.support.experiments import sample
from tests.support.oracle import build


@pytest.mark.exhaustive
def test_claims_get_the_expected_verdicts():
    verdicts = [claim.judge(sample).status for claim in claims.CLAIMS]
    part, no = "Holds in part", "Does not hold"
    assert verdicts == [
        "Holds",
        "Holds",
        part,
        no,
        no,
        no,
        part,
        no,
        part,
        no,
        "Roughly reproduced",
        "Not reproduced",
        "Not reproduced",
    ]


def test_a_card_says_what_it_computes(monkeypatch):
    assert "fails here" in claim_checks.many_path_asp(None).reason
    assert "the reverse" in claim_checks.concavity(None).reason
    # One dear path and no overlap: the lemma holds, and pooling gathers as much as spreading.
    kind = build([9, 0, 0, 0, 0, 0], [100] * 6, [1], [[9, 1, 1, 1, 1, 1]], Power(1))
    monkeypatch.setattr(claim_checks, "load_case", lambda name: kind)
    lemma, step = claim_checks.many_path_asp(None), claim_checks.concavity(None)
    assert (lemma.status, step.status) == ("Holds", "Holds")
    assert "holds here" in lemma.reason and "the reverse" not in step.reason


def test_the_verdict_on_complexity_does_not_rest_on_our_optimiser(monkeypatch):
    monkeypatch.setattr(claim_checks, "compare", None)
    assert claim_checks.hardness(None).reason.startswith("This is an argument")
