"""The numbers on the lesson's scoreboard: welfare, and the three parts that it splits into."""

from dataclasses import dataclass

from poicore.results import Outcome


@dataclass(frozen=True)
class Totals:
    """Welfare and its parts for the average driver, beside the welfare of the game's optimum."""

    welfare: float
    hidden: float  # the value of the PoIs that drivers are not shown
    kept: float  # the money that the app is left with
    best: float

    @classmethod
    def of(cls, outcome: Outcome, best: float) -> "Totals":
        """The totals at an equilibrium of a game whose optimum has the welfare `best`."""
        return cls(outcome.welfare, outcome.withheld, outcome.balance, best)

    @property
    def mean_payoff(self) -> float:
        """What drivers get."""
        return self.welfare - self.hidden - self.kept

    @property
    def welfare_share(self) -> float:
        """Welfare, as a share of the best possible."""
        return self.welfare / self.best

    @property
    def drivers_share(self) -> float:
        """What drivers get, as a share of the best possible."""
        return self.mean_payoff / self.best
