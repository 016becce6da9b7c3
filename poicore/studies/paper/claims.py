"""The paper's claims: where each stands, how it is judged, and the games that show it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import get_args

from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import PRESETS, preset
from poicore.solver import Which
from poicore.studies.comparison import Benchmark
from poicore.studies.paper import claim_checks
from poicore.studies.paper.claim_checks import ClaimVerdict, Status, Sweeps
from poicore.studies.paper.experiments import DEFAULT_DRAWS, DEFAULT_SEED, grid_games
from poicore.studies.paper.random_games import scenario_of_row

PAPER_TITLE = "Incentivizing Social Information Sharing Through Routing Games"
PAPER_URL = "https://arxiv.org/abs/2308.13301"
PAPER = "arXiv:2308.13301, in a text whose abstract is that of version 5"


@dataclass(frozen=True)
class Witness:
    """A game, and how to show it so that the claim's point is in view."""

    game: str | None  # a preset; None for a game from the middle of the sweep
    bar: str  # the mechanism to point at, or "optimum"
    look: str
    which: Which = "typical"
    benchmark: Benchmark = "optimum"
    promise: str = ""  # "IR" or "BB", if that is where to look
    flow: tuple[float, ...] | None = None  # an equilibrium other than the three that are reported

    @property
    def label(self) -> str:
        return PRESETS[self.game].label if self.game else "One of the random games"

    @cached_property
    def draft(self) -> Draft:
        if self.game:
            return preset(self.game)
        games = grid_games(DEFAULT_DRAWS, DEFAULT_SEED)
        return Draft.of(scenario_of_row(games, len(games) * 45 // 100))


@dataclass(frozen=True)
class Claim:
    statement: str
    source: str  # where in the paper, and under which reading
    judge: Callable[[Sweeps], ClaimVerdict]
    witnesses: tuple[Witness, ...]
    repair: str = ""


_UNDER_ITS_LINE = "Compare {}'s bar with the dashed line, the least that the paper promises."
_ONE_OF_MANY = "Read {}'s bar. This is one game; the claim is about the average of many."

CLAIMS = (
    Claim(
        "With no mechanism, the price of anarchy is 0",
        "The lemma on selfish routing",
        claim_checks.anarchy,
        (Witness("one-sided", "none", "Compare No-Mech's bar with the optimum's.", "worst"),),
    ),
    Claim(
        "On two paths, ASP keeps ½ of the optimum",
        "The two-path proposition for ASP, with the best charge that leaves every type willing",
        claim_checks.two_path_asp,
        (Witness("two-paths", "asp", _UNDER_ITS_LINE.format("ASP"), "worst"),),
        "It needs the costs to differ: with equal costs nothing is charged, and every flow is "
        "an equilibrium.",
    ),
    Claim(
        "On two paths, AIR keeps ¼ of the optimum",
        "The warm-up and Algorithm 1, reading ¼ as delivered",
        claim_checks.two_path_air,
        (
            Witness("two-basins", "air", _UNDER_ITS_LINE.format("AIR"), "worst"),
            Witness("one-sided", "air", _UNDER_ITS_LINE.format("AIR"), "worst"),
        ),
        "State it for the balanced equilibrium, under the flow-dependent fractions, as costs "
        "vanish.",
    ),
    Claim(
        "On many paths, AIR keeps ¼ of the optimum",
        "The theorem for AIR, with Algorithm 2's product as printed",
        claim_checks.many_path_air,
        (
            Witness("six-linear", "air", "Compare the solid part of AIR's bar with the dashed ¼."),
            Witness("twelve-saturating", "air", _UNDER_ITS_LINE.format("AIR")),
        ),
        "That own-round reading fits the paper's prose and lifts the six paths above ¼, though "
        "it is no general guarantee.",
    ),
    Claim(
        "On many paths, ASP keeps ½, as half take the heaviest path",
        "The theorem for ASP, over all equilibria",
        claim_checks.many_path_asp,
        (
            Witness(
                "six-linear",
                "asp",
                "Look for Path 1 among ASP's drivers, then compare ASP's bar with the dashed ½.",
                "worst",
            ),
        ),
        "A charge of half the gap between the two highest costs, τ = (C₁ − C₂)/2, restores the "
        "half on path 1, though not the guarantee.",
    ),
    Claim(
        "Spreading drivers gathers no more than pooling them: k U(1/k) ≤ U(1)",
        "The last step of the proof for ASP",
        claim_checks.concavity,
        (
            Witness(
                "saturating",
                "asp",
                "ASP has half on Path 1, as the proof wants. Compare its bar with the dashed ½.",
                flow=claim_checks.HALF_AND_HALF,
            ),
        ),
        "The step is right for a straight-line curve, where the two sides are equal.",
    ),
    Claim(
        "On many paths, no driver loses by taking part in ASP (IR)",
        "The theorem for ASP, over all equilibria",
        claim_checks.rationality,
        (Witness("unwilling", "asp", "Read ASP's least payoff.", "worst", promise="IR"),),
        "State it for equilibria at which every type's information is worth at least the common "
        "cost.",
    ),
    Claim(
        "ASP's first tier balances the budget (BB)",
        "The text after Mechanism 3, with Algorithm 3",
        claim_checks.budget,
        (Witness("surplus", "asp", "Read what the operator keeps under ASP.", promise="BB"),),
        "Share the surplus or deficit equally among all drivers. That changes nobody's choice.",
    ),
    Claim(
        "The upper bound UB is never below the optimum",
        "The lemma in the experiments section",
        claim_checks.upper_bound,
        (
            Witness(
                "bound-too-low",
                "optimum",
                "Read the optimum's bar: under a true bound it could not pass 100%.",
                benchmark="ub",
            ),
        ),
        "Drop the cost term, or let costs vanish. The shortfall is at most the mean cost.",
    ),
    Claim(
        "The optimum is too hard to compute in polynomial time",
        "The experiments section's reason for using UB",
        claim_checks.hardness,
        (),
        "Ratios can use the exact optimum in place of UB.",
    ),
    Claim(
        "In experiments, ASP reaches 60–80% of UB",
        "The experiments section, under our draws",
        claim_checks.asp_experiment,
        (Witness(None, "asp", _ONE_OF_MANY.format("ASP"), benchmark="ub"),),
        "Its worst equilibria give less: see Heatmaps.",
    ),
    Claim(
        "In experiments, AIR reaches 29–44% of UB, rising with the top weight",
        "The experiments section, under our draws",
        claim_checks.air_experiment,
        (Witness(None, "air", _ONE_OF_MANY.format("AIR"), benchmark="ub"),),
        "The draws and the equilibrium behind the paper's figure would settle it. The own-round "
        "reading comes nearer: see Heatmaps.",
    ),
    Claim(
        "In experiments, ASP and AIR beat no mechanism up to threefold and fivefold",
        "The experiment against no incentive, under our draws",
        claim_checks.gains_experiment,
        (),
        "The gain depends on how the draws treat the cheapest path: see Against no incentive.",
    ),
)


def judge_all(sweeps: Sweeps) -> list[tuple[Claim, ClaimVerdict]]:
    """Every claim with its verdict, those that hold first."""
    judged = [(claim, claim.judge(sweeps)) for claim in CLAIMS]
    return sorted(judged, key=lambda pair: get_args(Status).index(pair[1].status))
