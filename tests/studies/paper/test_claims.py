"""The verdict that each of the paper's claims gets."""

import pytest

from poicore.studies.paper import claims
from poicore.studies.paper.claim_checks.examples import drivers_share, welfare_share
from tests.support.experiments import page_sample


@pytest.mark.exhaustive
def test_claims_get_the_expected_verdicts():
    statuses = {
        topic: [claim.check(page_sample).status for claim in claims_on_topic]
        for topic, claims_on_topic in claims.CLAIMS_BY_TOPIC.items()
    }
    assert statuses == {
        "The worst case": ["Holds", "Holds", "Holds in part", "Does not hold", "Does not hold"],
        "The experiments": ["Roughly reproduced", "Exceeded", "Depends on preferences"],
        "The promises": ["Holds in part", "Does not hold"],
        "Steps in the reasoning": ["Holds in part", "Does not hold", "Does not hold"],
    }


def test_lifted_air_repairs_what_drivers_get_and_not_welfare():
    assert drivers_share("six-linear", "air", "typical") < 1 / 4
    assert drivers_share("six-linear", "air-lifted", "typical") == pytest.approx(0.866, abs=1e-3)
    assert welfare_share("twelve-saturating", "air-lifted", "typical") < 1 / 4
