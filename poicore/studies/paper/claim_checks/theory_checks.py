"""A check of each claim that the paper derives, made on the saved games in data/cases/.

A counterexample refutes a claim. A game on which a claim holds only illustrates it. Every word of a
verdict that depends on a result is computed. All checks take a `GetSample`, so that they can be
called alike, though only one here needs it.
"""

import numpy as np

from poicore.checker import TOLERANCE
from poicore.formatting import number, percent
from poicore.games import Games
from poicore.mechanisms.asp import Asp
from poicore.studies.paper.claim_checks import examples
from poicore.studies.paper.claim_checks.examples import drivers_share, outcome, welfare_share
from poicore.studies.paper.claim_checks.verdict import ClaimVerdict, GetSample, theory_verdict
from poicore.studies.paper.experiments import heatmap

HALF_AND_HALF = (0.5, 0, 0.5, 0, 0, 0)  # the flow at which the last step of ASP's proof is tested


def check_price_of_anarchy_is_zero(_: GetSample) -> ClaimVerdict:
    """Check that with no mechanism an equilibrium can keep none of the optimum."""
    share = welfare_share("one-sided", "none", "worst")
    reason = (
        "In the example, drivers value only the PoIs on the costly path. Everyone still takes the "
        f"cheap path, so welfare is {percent(share)} of the best possible."
    )
    return theory_verdict(reason, holds=share < TOLERANCE)


def check_asp_keeps_half_on_two_paths(_: GetSample) -> ClaimVerdict:
    """Check that on two paths ASP's worst equilibrium keeps ½ of the optimum."""
    share = welfare_share("two-paths", "asp", "worst")
    reason = (
        "When costs are small, the app can choose how many drivers take each path by setting one "
        f"charge. In the example, welfare is {percent(share)} of the best possible."
    )
    return theory_verdict(reason, holds=share >= 1 / 2)


def check_air_keeps_quarter_on_two_paths(_: GetSample) -> ClaimVerdict:
    """Check that on two paths AIR's worst equilibrium keeps ¼ of the optimum.

    The claim holds in part if drivers get that much at the typical equilibrium.
    """
    typical_welfare = welfare_share("two-basins", "air", "typical")
    typical_drivers = drivers_share("two-basins", "air", "typical")
    on_cheap_path = outcome("two-basins", "air", "worst").flow[1]
    worst_welfare = welfare_share("two-basins", "air", "worst")
    one_sided_welfare = welfare_share("one-sided", "air", "worst")
    reason = (
        f"In the example “Two basins”, welfare is typically {percent(typical_welfare)} of the "
        f"best possible, and drivers get {percent(typical_drivers)}. But there is also an "
        f"equilibrium in which {percent(on_cheap_path)} of drivers take the cheap path, and its "
        f"welfare is {percent(worst_welfare)}. Nobody switches, because one driver alone would "
        "find almost nothing on the costly path. In “One-sided”, the worst equilibrium's welfare "
        f"is {percent(one_sided_welfare)}."
    )
    return theory_verdict(
        reason,
        holds=min(worst_welfare, one_sided_welfare) >= 1 / 4,
        holds_in_part=typical_drivers >= 1 / 4,
    )


def check_air_keeps_quarter_on_many_paths(_: GetSample) -> ClaimVerdict:
    """Check that AIR gives drivers ¼ of the optimum on six paths, and ¼ in welfare on twelve."""
    six_welfare = welfare_share("six-linear", "air", "typical")
    six_drivers = drivers_share("six-linear", "air", "typical")
    six_lifted = drivers_share("six-linear", "air-lifted", "typical")
    twelve_welfare = welfare_share("twelve-saturating", "air", "typical")
    reason = (
        f"In the example “Twelve paths, few PoIs”, welfare is only {percent(twelve_welfare)} of "
        "the best possible. The claim also fails if it means what drivers get. AIR divides 100% "
        "among the paths, so with six paths a driver sees about a sixth of the PoIs found. In “Six "
        f"paths, no overlap”, welfare is {percent(six_welfare)}, but drivers get "
        f"{percent(six_drivers)}. With lifted AIR, they get {percent(six_lifted)}."
    )
    return theory_verdict(reason, holds=min(six_drivers, twelve_welfare) >= 1 / 4)


def check_asp_keeps_half_on_many_paths(_: GetSample) -> ClaimVerdict:
    """Check that ASP's worst equilibrium has half the drivers on the heaviest path, and keeps ½."""
    comparison = examples.solve_case("six-linear", "asp", "worst")
    typical_share = welfare_share("six-linear", "asp", "typical")
    worst_share = welfare_share("six-linear", "asp", "worst")
    favourite_path = Games.of(comparison.scenario).weights[0].argmax()
    on_favourite_path = comparison.outcomes["asp"].flow[favourite_path]
    reason = (
        "The proof needs half of the drivers to take the path with the most weight. At the "
        f"example's worst equilibrium, {percent(on_favourite_path)} take it, and welfare is "
        f"{percent(worst_share)} of the best possible. At the typical equilibrium, welfare is "
        f"{percent(typical_share)}."
    )
    lemma_holds = on_favourite_path >= 1 / 2 - TOLERANCE
    return theory_verdict(reason, holds=lemma_holds and worst_share >= 1 / 2)


def check_spreading_gathers_no_more(_: GetSample) -> ClaimVerdict:
    """Check k U(1/k) ≤ U(1): drivers spread over k paths find no more PoIs than all on one."""
    comparison = examples.solve_case("saturating", "asp", "typical")
    games = Games.of(comparison.scenario)
    even_flow = np.full(games.paths, 1 / games.paths)
    found_when_spread = games.gathered(even_flow).sum()
    found_when_together = games.scale[0]
    holds = found_when_spread <= found_when_together * (1 + TOLERANCE)
    remark = "" if holds else " Drivers on one path keep finding the same PoIs."

    share = comparison.ratio_of(games.welfare(np.array(HALF_AND_HALF))[0])
    reason = (
        f"In the example, drivers find {number(found_when_spread)} PoIs if they spread evenly, and "
        f"{number(found_when_together)} if they all take one path.{remark} With half of them on "
        f"Path 1, as the proof wants, and half on Path 3, welfare is {percent(share)} of the best "
        "possible."
    )
    return theory_verdict(reason, holds=holds)


def check_asp_is_individually_rational(_: GetSample) -> ClaimVerdict:
    """Check that no driver's payoff is negative at ASP's worst equilibrium.

    The claim holds in part if that is so only at the typical one.
    """
    typical = outcome("unwilling", "asp", "typical")
    worst = outcome("unwilling", "asp", "worst")
    reason = (
        f"At the example's typical equilibrium, every driver gets {number(typical.min_payoff)} or "
        f"more. At its worst equilibrium, {percent(worst.flow[1])} of drivers take Path 2, and the "
        f"lowest payoff is {number(worst.min_payoff)}."
    )
    return theory_verdict(
        reason, holds=worst.min_payoff >= 0, holds_in_part=typical.min_payoff >= 0
    )


def check_asp_balances_the_budget(_: GetSample) -> ClaimVerdict:
    """Check that the app neither gains nor loses at ASP's typical equilibrium."""
    comparison = examples.solve_case("surplus", "asp", "typical")
    is_balanced, balance = comparison.properties("asp")["BB"]
    rule = Asp(Games.of(comparison.scenario))
    first_tier_total = (rule.sorted_costs - rule.ranked.costs).sum()
    reason = (
        f"ASP's first charges and rewards add up to {number(first_tier_total)} if each path counts "
        "once. But some paths carry more drivers than others. In the example, the app keeps "
        f"{number(balance)} for each driver."
    )
    return theory_verdict(reason, holds=is_balanced)


def check_ub_bounds_the_optimum(get_sample: GetSample) -> ClaimVerdict:
    """Check that the paper's UB is at least the optimum, in a saved game and in the heatmap's.

    The claim holds in part if it is so in any of the heatmap's games.
    """
    comparison = examples.solve_case("bound-too-low", "none", "typical")
    shortfall = 1 - comparison.ratio_of(comparison.upper_bound)
    direction = "below" if shortfall > 0 else "above"
    sample = get_sample(heatmap, "none")
    game_count = sample.ub.size
    bounded_count = int((sample.ub >= sample.optimum).sum())
    reason = (
        f"UB is high enough in {bounded_count:,} of our {game_count:,} random games. But it "
        "subtracts the average cost of all paths, even if the best choice is a cheap one. In the "
        f"example, UB is {percent(abs(shortfall), decimals=2)} {direction} the best possible."
    )
    always_bounded = shortfall <= 0 and bounded_count == game_count
    return theory_verdict(reason, holds=always_bounded, holds_in_part=bounded_count > 0)


def check_optimum_is_hard_to_compute(_: GetSample) -> ClaimVerdict:
    """Argue that the optimum is easy. No run settles a claim about complexity, so none is made."""
    reason = (
        "This verdict is an argument, not a test. Each extra driver on a path adds less than the "
        "one before. So welfare is highest when one more driver would add the same amount on every "
        "path in use. That amount is the only unknown, and halving its range again and again finds "
        "it quickly."
    )
    return theory_verdict(reason, holds=False)
