"""The paper's claims: where each is made, how it is checked, and the games that show it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import PRESETS, preset
from poicore.solver import Which
from poicore.studies.comparison import Benchmark
from poicore.studies.paper.claim_checks import experiment_checks, theory_checks
from poicore.studies.paper.claim_checks.verdict import ClaimVerdict, GetSample
from poicore.studies.paper.experiments import DEFAULT_DRAWS, DEFAULT_SEED, heatmap_games
from poicore.studies.paper.random_games import scenario_of_row

PAPER_TITLE = "Incentivizing Social Information Sharing Through Routing Games"
PAPER_URL = "https://arxiv.org/abs/2308.13301"
PAPER_VERSION = "one that has the same abstract as version 5"


@dataclass(frozen=True)
class Witness:
    """An example: a game that shows a claim's point, and how the sandbox should display it."""

    preset_name: str | None  # None for a random game from the middle of the heatmap
    highlighted: str  # whose bar the point is about: a mechanism's name, or "optimum"
    hint: str  # a sentence that tells the visitor where to look
    which: Which = "typical"
    benchmark: Benchmark = "optimum"
    promise: str = ""  # "IR" or "BB", if the point is about that property
    flow: tuple[float, ...] | None = None  # an equilibrium to show in place of `which`
    lifted: bool = False  # whether to show lifted AIR too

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
    source: str  # where in the paper
    check: Callable[[GetSample], ClaimVerdict]
    witnesses: tuple[Witness, ...] = ()
    repair: str = ""  # how the claim could be mended
    note: str = ""  # anything else that a reader should know, in Markdown
    experiment_tab: str = ""  # the page's tab that reruns it, if it is an experiment


FLOOR_INFERENCE = (
    "The floor is a low estimate of welfare. It assumes that half of the drivers take the "
    "favourite path, that no other path's PoIs count, and that everyone pays the highest cost. The "
    "paper's proof for ASP uses such an estimate, so the paper may have plotted it for AIR. **This "
    "is only our guess, and it may be wrong.** We tried thousands of formulas to find one that "
    "fits. The floor also drops as costs grow, but the paper says that cost hardly matters."
)
_LOOK_AT_GUARANTEE = "In the welfare chart, compare {}'s welfare with the dashed line."
_LOOK_AT_ONE_OF_MANY = "Read {}'s welfare. This is one game, and the claim is about an average."

_WORST_CASE_CLAIMS = (
    Claim(
        statement="With no mechanism, all the welfare can be lost",
        source="the lemma on selfish routing, which gives a price of anarchy of 0",
        check=theory_checks.check_price_of_anarchy_is_zero,
        witnesses=(
            Witness(
                "one-sided",
                highlighted="none",
                hint="In the welfare chart, compare No-Mech's bar with the optimum's.",
                which="worst",
            ),
        ),
    ),
    Claim(
        statement="On two paths, ASP reaches at least 50% of the best possible welfare",
        source="the two-path proposition for ASP",
        check=theory_checks.check_asp_keeps_half_on_two_paths,
        witnesses=(
            Witness(
                "two-paths", highlighted="asp", hint=_LOOK_AT_GUARANTEE.format("ASP"), which="worst"
            ),
        ),
        note="The two costs must differ. If they are equal, ASP charges nothing, and any split of "
        "the drivers is an equilibrium.",
    ),
    Claim(
        statement="On two paths, AIR reaches at least 25% of the best possible welfare",
        source="the warm-up and Algorithm 1",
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
        repair="The claim is true of the equilibrium in which drivers split about evenly, if costs "
        "are tiny and AIR is in its usual case, where a crowded path sees less.",
        note="The paper's 25% seems to describe what drivers get. Half of the drivers take each "
        "path, so half as many valuable PoIs are found, and drivers see half of those.",
    ),
    Claim(
        statement="On many paths, AIR reaches at least 25% of the best possible welfare",
        source="the theorem for AIR, with Algorithm 2",
        check=theory_checks.check_air_keeps_quarter_on_many_paths,
        witnesses=(
            Witness(
                "twelve-saturating",
                highlighted="air",
                hint=_LOOK_AT_GUARANTEE.format("AIR") + " Lifted AIR has the same welfare.",
                lifted=True,
            ),
            Witness(
                "six-linear",
                highlighted="air",
                hint="The solid part of a bar is what drivers get. Compare AIR with lifted AIR.",
                lifted=True,
            ),
        ),
        repair="Lifted AIR, which is beyond the paper, raises the share that every driver sees by "
        "the same amount, until one path sees everything. This repairs what drivers get. It does "
        "not repair welfare, because no driver changes path. So it adds no guarantee, and the "
        "twelve-path example stays below 25%.",
    ),
    Claim(
        statement="On many paths, ASP reaches at least 50% of the best possible welfare",
        source="the theorem for ASP",
        check=theory_checks.check_asp_keeps_half_on_many_paths,
        witnesses=(
            Witness(
                "six-linear",
                highlighted="asp",
                hint="See how many drivers take Path 1 under ASP. "
                + _LOOK_AT_GUARANTEE.format("ASP"),
                which="worst",
            ),
        ),
        repair="ASP could charge half the gap between the two highest costs. Half of the "
        "drivers would then take Path 1. That alone does not restore the guarantee, because "
        "the proof's last step also fails (see below).",
    ),
)

_EXPERIMENT_CLAIMS = (
    Claim(
        statement="ASP's welfare is 60–80% of the upper bound (UB)",
        source="the heatmap for ASP",
        check=experiment_checks.check_asp_reaches_reported_range,
        witnesses=(
            Witness(
                preset_name=None,
                highlighted="asp",
                hint=_LOOK_AT_ONE_OF_MANY.format("ASP"),
                benchmark="ub",
            ),
        ),
        note="These figures are for ASP's typical equilibrium. Its worst one gives less.",
        experiment_tab="heatmaps",
    ),
    Claim(
        statement="AIR's welfare is 29–44% of UB, and rises with the favourite path's weight",
        source="the heatmap for AIR",
        check=experiment_checks.check_air_reaches_reported_range,
        witnesses=(
            Witness(
                preset_name=None,
                highlighted="air",
                hint=_LOOK_AT_ONE_OF_MANY.format("AIR"),
                benchmark="ub",
                lifted=True,
            ),
        ),
        note=FLOOR_INFERENCE,
        experiment_tab="heatmaps",
    ),
    Claim(
        statement="ASP gives up to 3 times the welfare of no mechanism, and AIR up to 5 times",
        source="the experiment against no incentive",
        check=experiment_checks.check_mechanisms_reach_reported_gains,
        experiment_tab="no-incentive",
    ),
)

_PROMISE_CLAIMS = (
    Claim(
        statement="No driver loses by taking part in ASP",
        source="the theorem for ASP, which calls this individual rationality (IR)",
        check=theory_checks.check_asp_is_individually_rational,
        witnesses=(
            Witness(
                "unwilling",
                highlighted="asp",
                hint="Under ASP, every driver here makes a loss.",
                which="worst",
                promise="IR",
            ),
        ),
        repair="The claim is true of equilibria in which every driver values the PoIs found at "
        "least as much as what the trip and the charges cost.",
    ),
    Claim(
        statement="Under ASP, the app pays out exactly what it collects",
        source="the text after Mechanism 3, which calls this budget balance (BB)",
        check=theory_checks.check_asp_balances_the_budget,
        witnesses=(
            Witness(
                "surplus",
                highlighted="asp",
                hint="Under ASP, the app is left with money.",
                promise="BB",
            ),
        ),
        repair="The app could share any surplus or deficit equally among all drivers. No driver "
        "would change path because of that.",
    ),
)

_REASONING_CLAIMS = (
    Claim(
        statement="The upper bound (UB) is never below the best possible welfare",
        source="the lemma in the section on experiments",
        check=theory_checks.check_ub_bounds_the_optimum,
        witnesses=(
            Witness(
                "bound-too-low",
                highlighted="optimum",
                hint="Read the optimum's welfare. Against a true bound, it could not pass 100%.",
                benchmark="ub",
            ),
        ),
        repair="UB would be a true bound if it left out the costs. It never falls short by more "
        "than the average cost.",
    ),
    Claim(
        statement="Drivers who spread out find no more PoIs than drivers who all take one path",
        source="the last step of the proof for ASP, k U(1/k) ≤ U(1)",
        check=theory_checks.check_spreading_gathers_no_more,
        witnesses=(
            Witness(
                "saturating",
                highlighted="asp",
                hint="Half of ASP's drivers take Path 1, as the proof wants. "
                + _LOOK_AT_GUARANTEE.format("ASP"),
                flow=theory_checks.HALF_AND_HALF,
            ),
        ),
        repair="The step is true if no two drivers find the same PoI.",
    ),
    Claim(
        statement="The best possible welfare is too hard to compute",
        source="the reason given for using UB, that it “hardly admits a polynomial-time algorithm”",
        check=theory_checks.check_optimum_is_hard_to_compute,
        note="This helps the paper. Its mechanisms score higher against the best possible than "
        "against UB.",
        experiment_tab="heatmaps",
    ),
)

CLAIMS_BY_TOPIC = {
    "The worst case": _WORST_CASE_CLAIMS,
    "The experiments": _EXPERIMENT_CLAIMS,
    "The promises": _PROMISE_CLAIMS,
    "Steps in the reasoning": _REASONING_CLAIMS,
}
CLAIMS = tuple(claim for claims in CLAIMS_BY_TOPIC.values() for claim in claims)
