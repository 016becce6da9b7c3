"""The verdict that each of the paper's claims gets."""

import pytest

from poicore.studies.paper import claims
from tests.support.experiments import page_sample


@pytest.mark.exhaustive
def test_claims_get_the_expected_verdicts():
    statuses = [(claim.check.__name__, claim.check(page_sample).status) for claim in claims.CLAIMS]
    assert statuses == [
        ("check_price_of_anarchy_is_zero", "Holds"),
        ("check_asp_keeps_half_on_two_paths", "Holds"),
        ("check_air_keeps_quarter_on_two_paths", "Holds in part"),
        ("check_air_keeps_quarter_on_many_paths", "Does not hold"),
        ("check_asp_keeps_half_on_many_paths", "Does not hold"),
        ("check_spreading_gathers_no_more", "Does not hold"),
        ("check_asp_is_individually_rational", "Holds in part"),
        ("check_asp_balances_the_budget", "Does not hold"),
        ("check_ub_bounds_the_optimum", "Holds in part"),
        ("check_optimum_is_hard_to_compute", "Does not hold"),
        ("check_asp_reaches_reported_range", "Roughly reproduced"),
        ("check_air_reaches_reported_range", "Not reproduced"),
        ("check_mechanisms_reach_reported_gains", "Not reproduced"),
    ]
