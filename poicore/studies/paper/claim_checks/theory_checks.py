"""A check of each claim that the paper derives, made on the saved games in data/cases/.

A counterexample refutes a claim. A game on which a claim holds only illustrates it. Every word of a
verdict that depends on a result is computed. All checks take a `GetSample`, so that they can be
called alike, though only one here needs it.
"""

from functools import lru_cache

import numpy as np

from poicore.checker import TOLERANCE
from poicore.formatting import number, percent
from poicore.games import Games
from poicore.results import Outcome
from poicore.sandbox.presets import load_case
from poicore.scenario import Scenario
from poicore.solver import Which
from poicore.studies.comparison import Comparison, compare
from poicore.studies.mechanisms import asp_payments
from poicore.studies.paper.claim_checks.verdict import ClaimVerdict, GetSample, theory_verdict
from poicore.studies.paper.experiments import heatmap

HALF_AND_HALF = (0.5, 0, 0.5, 0, 0, 0)  # the flow at which the last step of ASP's proof is tested


def check_price_of_anarchy_is_zero(_: GetSample) -> ClaimVerdict:
    """Check that with no mechanism an equilibrium can keep none of the optimum."""
    share = _welfare_share("one-sided", "none", "worst")
    reason = (
        f"Everyone takes the cheap path, and keeps {percent(share)} of the optimum. In this game "
        "only the other path's PoIs are valued."
    )
    return theory_verdict(reason, holds=share < TOLERANCE)


def check_asp_keeps_half_on_two_paths(_: GetSample) -> ClaimVerdict:
    """Check that on two paths ASP's worst equilibrium keeps ½ of the optimum."""
    share = _welfare_share("two-paths", "asp", "worst")
    reason = (
        f"With a small cost gap the charge picks the flow, and here reaches {percent(share)} of "
        "the optimum."
    )
    return theory_verdict(reason, holds=share >= 1 / 2)


def check_air_keeps_quarter_on_two_paths(_: GetSample) -> ClaimVerdict:
    """Check that on two paths AIR's worst equilibrium keeps ¼ of the optimum.

    The claim holds in part if only the typical equilibrium delivers that much.
    """
    typical_delivered = _delivered_share("two-basins", "air", "typical")
    on_cheap_path = _outcome("two-basins", "air", "worst").flow[1]
    basins_welfare = _welfare_share("two-basins", "air", "worst")
    basins_delivered = _delivered_share("two-basins", "air", "worst")
    one_sided_welfare = _welfare_share("one-sided", "air", "worst")
    one_sided_delivered = _delivered_share("one-sided", "air", "worst")
    reason = (
        f"In Two basins the typical equilibrium delivers {percent(typical_delivered)}. The worst "
        f"has {percent(on_cheap_path)} on the cheap path, reaches {percent(basins_welfare)} and "
        f"delivers {percent(basins_delivered)}. In One-sided, where the fractions are fixed, the "
        f"worst reaches {percent(one_sided_welfare)} and delivers {percent(one_sided_delivered)}."
    )
    return theory_verdict(
        reason,
        holds=min(basins_welfare, one_sided_welfare) >= 1 / 4,
        holds_in_part=typical_delivered >= 1 / 4,
    )


def check_air_keeps_quarter_on_many_paths(_: GetSample) -> ClaimVerdict:
    """Check that AIR delivers ¼ of the optimum on six paths, and has that welfare on twelve."""
    six_delivered = _delivered_share("six-linear", "air", "typical")
    own_round_delivered = _delivered_share("six-linear", "air-own-round", "typical")
    twelve_welfare = _welfare_share("twelve-saturating", "air", "typical")
    twelve_delivered = _delivered_share("twelve-saturating", "air", "typical")
    reason = (
        f"Access sums to 1 over the paths, and six paths deliver {percent(six_delivered)} "
        f"({percent(own_round_delivered)} if each path's access is set by its own round alone). "
        f"With twelve saturating paths, welfare itself is {percent(twelve_welfare)}, and "
        f"{percent(twelve_delivered)} is delivered."
    )
    return theory_verdict(reason, holds=min(six_delivered, twelve_welfare) >= 1 / 4)


def check_asp_keeps_half_on_many_paths(_: GetSample) -> ClaimVerdict:
    """Check that ASP's worst equilibrium has half the drivers on the heaviest path, and keeps ½."""
    share = _welfare_share("six-linear", "asp", "worst")
    heaviest_path = Games.of(load_case("six-linear")).weights[0].argmax()
    on_heaviest_path = _outcome("six-linear", "asp", "worst").flow[heaviest_path]
    lemma_holds = on_heaviest_path >= 1 / 2 - TOLERANCE
    holds_or_fails = "holds" if lemma_holds else "fails"
    reason = (
        f"The lemma, that half take the heaviest path, {holds_or_fails} here: at the worst "
        f"equilibrium that path carries {percent(on_heaviest_path)}, and welfare is "
        f"{percent(share)} of the optimum."
    )
    return theory_verdict(reason, holds=lemma_holds and share >= 1 / 2)


def check_spreading_gathers_no_more(_: GetSample) -> ClaimVerdict:
    """Check k U(1/k) ≤ U(1): drivers spread over k paths find no more PoIs than all on one."""
    games = Games.of(load_case("saturating"))
    even_flow = np.full(games.paths, 1 / games.paths)
    found_when_spread = games.gathered(even_flow).sum()
    found_when_pooled = games.scale[0]
    holds = found_when_spread <= found_when_pooled * (1 + TOLERANCE)
    remark = "" if holds else ": concavity gives the reverse"

    welfare = games.welfare(np.array(HALF_AND_HALF))[0]
    share = _solve_case("saturating", "asp", "typical").ratio_of(welfare)
    reason = (
        f"Here k U(1/k) = {number(found_when_spread)} and U(1) = {number(found_when_pooled)}"
        f"{remark}. With half on path 1, and half on path 3, welfare is {percent(share)} of the "
        "optimum."
    )
    return theory_verdict(reason, holds=holds)


def check_asp_is_individually_rational(_: GetSample) -> ClaimVerdict:
    """Check that no driver's payoff is negative at ASP's worst equilibrium.

    The claim holds in part if that is so only at the typical one.
    """
    typical = _outcome("unwilling", "asp", "typical")
    worst = _outcome("unwilling", "asp", "worst")
    reason = (
        f"The least payoff is {number(typical.min_payoff)} at the typical equilibrium. At the "
        f"worst, with {percent(worst.flow[1])} on path 2, it is {number(worst.min_payoff)}."
    )
    return theory_verdict(
        reason, holds=worst.min_payoff >= 0, holds_in_part=typical.min_payoff >= 0
    )


def check_asp_balances_the_budget(_: GetSample) -> ClaimVerdict:
    """Check that the operator neither gains nor loses at ASP's typical equilibrium."""
    is_balanced = _solve_case("surplus", "asp", "typical").properties("asp")["BB"][0]
    sum_over_paths = asp_payments.solve_with_paper_thresholds(load_case("surplus")).first_tier.sum()
    typical = _outcome("surplus", "asp", "typical")
    worst = _outcome("surplus", "asp", "worst")
    reason = (
        f"The charges sum to {number(sum_over_paths)} over paths, but the budget is a sum over "
        f"drivers: the operator keeps {number(typical.balance)} per driver at the typical "
        f"equilibrium, and {number(worst.balance)} at the worst."
    )
    return theory_verdict(reason, holds=is_balanced)


def check_ub_bounds_the_optimum(get_sample: GetSample) -> ClaimVerdict:
    """Check that the paper's UB is at least the optimum, in a saved game and in the heatmap's.

    The claim holds in part if it is so in any of the heatmap's games.
    """
    comparison = _solve_case("bound-too-low", "none", "typical")
    shortfall = 1 - comparison.ratio_of(comparison.upper_bound)
    direction = "falls short" if shortfall > 0 else "is above"
    sample = get_sample(heatmap, "none")
    game_count = sample.ub.size
    bounded_count = int((sample.ub >= sample.optimum).sum())
    reason = (
        f"UB is above the optimum in {bounded_count:,} of the sweep's {game_count:,} games. Its "
        f"cost term assumes an even split, and in the witness it {direction} by "
        f"{percent(abs(shortfall), decimals=2)}."
    )
    always_bounded = shortfall <= 0 and bounded_count == game_count
    return theory_verdict(reason, holds=always_bounded, holds_in_part=bounded_count > 0)


def check_optimum_is_hard_to_compute(_: GetSample) -> ClaimVerdict:
    """Argue that the optimum is easy. No run settles a claim about complexity, so none is made."""
    reason = (
        "This is an argument, not a test. Welfare is a sum of one concave term a path, so at the "
        "optimum one more driver adds the same on every used path. That amount is the only "
        "unknown. Each step halves the range in which it can lie, and visits each path once."
    )
    return theory_verdict(reason, holds=False)


def _welfare_share(case: str, mechanism: str, which: Which) -> float:
    """Welfare at one equilibrium of a saved game, as a share of the optimum."""
    comparison = _solve_case(case, mechanism, which)
    return comparison.ratio_of(comparison.outcomes[mechanism].welfare)


def _delivered_share(case: str, mechanism: str, which: Which) -> float:
    """What one equilibrium of a saved game delivers, as a share of the optimum."""
    comparison = _solve_case(case, mechanism, which)
    return comparison.ratio_of(comparison.outcomes[mechanism].delivered)


def _outcome(case: str, mechanism: str, which: Which) -> Outcome:
    """One equilibrium of a saved game under one mechanism."""
    return _solve_case(case, mechanism, which).outcomes[mechanism]


def _solve_case(case: str, mechanism: str, which: Which) -> Comparison:
    """Solve the saved game of this name under one mechanism."""
    return _solve_scenario(load_case(case), mechanism, which)


@lru_cache(maxsize=32)
def _solve_scenario(scenario: Scenario, mechanism: str, which: Which) -> Comparison:
    return compare([scenario], [mechanism], which)[0]
