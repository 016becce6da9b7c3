"""The paper's claims: where each is made, how it is checked, and the games that show it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import get_args

from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import PRESETS, preset
from poicore.solver import Which
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.claim_checks import experiment_checks, theory_checks
from poicore.studies.paper.claim_checks.verdict import ClaimStatus, ClaimVerdict, GetSample
from poicore.studies.paper.experiments import DEFAULT_DRAWS, DEFAULT_SEED, heatmap_games
from poicore.studies.paper.random_games import scenario_of_row

PAPER_TITLE = "Incentivizing Social Information Sharing Through Routing Games"
PAPER_URL = "https://arxiv.org/abs/2308.13301"
PAPER_VERSION = "arXiv:2308.13301, in a text whose abstract is that of version 5"


@dataclass(frozen=True)
class Witness:
    """A game that shows a claim's point, and how the home page should display it."""

    preset_name: str | None  # None for a random game from the middle of the heatmap
    highlighted: str  # whose bar the point is about: a mechanism's name, or "optimum"
    hint: str  # a sentence that tells the visitor where to look
    which: Which = "typical"
    benchmark: Benchmark = "optimum"
    promise: str = ""  # "IR" or "BB", if the point is about that property
    flow: tuple[float, ...] | None = None  # an equilibrium to show in place of `which`

    @property
    def label(self) -> str:
        """What the button that opens this game calls it."""
        return PRESETS[self.preset_name].label if self.preset_name else "One of the random games"

    @cached_property
    def draft(self) -> Draft:
        """The game, as a draft that the sidebar can edit."""
        if self.preset_name:
            return preset(self.preset_name)
        games = heatmap_games(DEFAULT_DRAWS, DEFAULT_SEED)
        middle_row = len(games) * 45 // 100  # in cell 45 of the 100: a middling weight and cost
        return Draft.of(scenario_of_row(games, middle_row))


@dataclass(frozen=True)
class Claim:
    """One statement of the paper's, with the function that checks it."""

    statement: str
    source: str  # where in the paper, and under which reading
    check: Callable[[GetSample], ClaimVerdict]
    witnesses: tuple[Witness, ...] = ()
    repair: str = ""  # how the claim could be mended, or else a note on it


_LOOK_AT_GUARANTEE = "Compare {}'s bar with the dashed line, the least that the paper promises."
_LOOK_AT_ONE_OF_MANY = "Read {}'s bar. This is one game; the claim is about the average of many."

CLAIMS = (
    Claim(
        statement="With no mechanism, the price of anarchy is 0",
        source="The lemma on selfish routing",
        check=theory_checks.check_price_of_anarchy_is_zero,
        witnesses=(
            Witness(
                "one-sided",
                highlighted="none",
                hint="Compare No-Mech's bar with the optimum's.",
                which="worst",
            ),
        ),
    ),
    Claim(
        statement="On two paths, ASP keeps ½ of the optimum",
        source="The two-path proposition for ASP, with the best charge that leaves every type "
        "willing",
        check=theory_checks.check_asp_keeps_half_on_two_paths,
        witnesses=(
            Witness(
                "two-paths", highlighted="asp", hint=_LOOK_AT_GUARANTEE.format("ASP"), which="worst"
            ),
        ),
        repair="It needs the costs to differ: with equal costs nothing is charged, and every flow "
        "is an equilibrium.",
    ),
    Claim(
        statement="On two paths, AIR keeps ¼ of the optimum",
        source="The warm-up and Algorithm 1, reading ¼ as delivered",
        check=theory_checks.check_air_keeps_quarter_on_two_paths,
        witnesses=(
            Witness(
                "two-basins",
                highlighted="air",
                hint=_LOOK_AT_GUARANTEE.format("AIR"),
                which="worst",
            ),
            Witness(
                "one-sided", highlighted="air", hint=_LOOK_AT_GUARANTEE.format("AIR"), which="worst"
            ),
        ),
        repair="State it for the balanced equilibrium, under the flow-dependent fractions, as "
        "costs vanish.",
    ),
    Claim(
        statement="On many paths, AIR keeps ¼ of the optimum",
        source="The theorem for AIR, with Algorithm 2's product as printed",
        check=theory_checks.check_air_keeps_quarter_on_many_paths,
        witnesses=(
            Witness(
                "six-linear",
                highlighted="air",
                hint="Compare the solid part of AIR's bar with the dashed ¼.",
            ),
            Witness("twelve-saturating", highlighted="air", hint=_LOOK_AT_GUARANTEE.format("AIR")),
        ),
        repair="That own-round reading fits the paper's prose and lifts the six paths above ¼, "
        "though it is no general guarantee.",
    ),
    Claim(
        statement="On many paths, ASP keeps ½, as half take the heaviest path",
        source="The theorem for ASP, over all equilibria",
        check=theory_checks.check_asp_keeps_half_on_many_paths,
        witnesses=(
            Witness(
                "six-linear",
                highlighted="asp",
                hint="Look for Path 1 among ASP's drivers, "
                "then compare ASP's bar with the dashed ½.",
                which="worst",
            ),
        ),
        repair="A charge of half the gap between the two highest costs, τ = (C₁ − C₂)/2, restores "
        "the half on path 1, though not the guarantee.",
    ),
    Claim(
        statement="Spreading drivers gathers no more than pooling them: k U(1/k) ≤ U(1)",
        source="The last step of the proof for ASP",
        check=theory_checks.check_spreading_gathers_no_more,
        witnesses=(
            Witness(
                "saturating",
                highlighted="asp",
                hint="ASP has half on Path 1, as the proof wants. "
                "Compare its bar with the dashed ½.",
                flow=theory_checks.HALF_AND_HALF,
            ),
        ),
        repair="The step is right for a straight-line curve, where the two sides are equal.",
    ),
    Claim(
        statement="On many paths, no driver loses by taking part in ASP (IR)",
        source="The theorem for ASP, over all equilibria",
        check=theory_checks.check_asp_is_individually_rational,
        witnesses=(
            Witness(
                "unwilling",
                highlighted="asp",
                hint="Read ASP's least payoff.",
                which="worst",
                promise="IR",
            ),
        ),
        repair="State it for equilibria at which every type's information is worth at least the "
        "common cost.",
    ),
    Claim(
        statement="ASP's first tier balances the budget (BB)",
        source="The text after Mechanism 3, with Algorithm 3",
        check=theory_checks.check_asp_balances_the_budget,
        witnesses=(
            Witness(
                "surplus",
                highlighted="asp",
                hint="Read what the operator keeps under ASP.",
                promise="BB",
            ),
        ),
        repair="Share the surplus or deficit equally among all drivers. That changes nobody's "
        "choice.",
    ),
    Claim(
        statement="The upper bound UB is never below the optimum",
        source="The lemma in the experiments section",
        check=theory_checks.check_ub_bounds_the_optimum,
        witnesses=(
            Witness(
                "bound-too-low",
                highlighted="optimum",
                hint="Read the optimum's bar: under a true bound it could not pass 100%.",
                benchmark="ub",
            ),
        ),
        repair="Drop the cost term, or let costs vanish. The shortfall is at most the mean cost.",
    ),
    Claim(
        statement="The optimum is too hard to compute in polynomial time",
        source="The experiments section's reason for using UB",
        check=theory_checks.check_optimum_is_hard_to_compute,
        repair="Ratios can use the exact optimum in place of UB.",
    ),
    Claim(
        statement="In experiments, ASP reaches 60–80% of UB",
        source="The experiments section, under our draws",
        check=experiment_checks.check_asp_reaches_reported_range,
        witnesses=(
            Witness(
                preset_name=None,
                highlighted="asp",
                hint=_LOOK_AT_ONE_OF_MANY.format("ASP"),
                benchmark="ub",
            ),
        ),
        repair="Its worst equilibria give less: see Heatmaps.",
    ),
    Claim(
        statement="In experiments, AIR reaches 29–44% of UB, rising with the top weight",
        source="The experiments section, under our draws",
        check=experiment_checks.check_air_reaches_reported_range,
        witnesses=(
            Witness(
                preset_name=None,
                highlighted="air",
                hint=_LOOK_AT_ONE_OF_MANY.format("AIR"),
                benchmark="ub",
            ),
        ),
        repair="The draws and the equilibrium behind the paper's figure would settle it. The "
        "own-round reading comes nearer: see Heatmaps.",
    ),
    Claim(
        statement="In experiments, ASP and AIR beat no mechanism up to threefold and fivefold",
        source="The experiment against no incentive, under our draws",
        check=experiment_checks.check_mechanisms_reach_reported_gains,
        repair="The gain depends on how the draws treat the cheapest path: see Against no "
        "incentive.",
    ),
)


def check_all(get_sample: GetSample) -> list[tuple[Claim, ClaimVerdict]]:
    """Check every claim, and return each with its verdict, those that hold first."""
    status_order = get_args(ClaimStatus)
    judged = [(claim, claim.check(get_sample)) for claim in CLAIMS]
    return sorted(judged, key=lambda pair: status_order.index(pair[1].status))
