"""The lesson's games and answers. Its words are in data/lesson.toml."""

import tomllib
from bisect import bisect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from typing import Any

import numpy as np

from poicore.equilibria.two_paths import both
from poicore.files.locations import DATA
from poicore.games import Games
from poicore.sandbox.draft import Draft
from poicore.sandbox.presets import DEFAULT, case, preset
from poicore.studies import asp, dynamics
from poicore.studies.comparison import Comparison, compare
from poicore.wording import number, percent


@dataclass(frozen=True)
class Answer:
    choice: int  # the position of the right prediction
    facts: dict[str, str]  # for the blanks in the explanation


@dataclass(frozen=True)
class Step:
    control: tuple[float, float, float, float]  # least, greatest, first value, step
    draft: Callable[[float], Draft]
    answer: Callable[[], Answer]
    shows: tuple[str, ...] = ()


@cache
def words() -> dict[str, Any]:
    return tomllib.loads((DATA / "lesson.toml").read_text(encoding="utf-8"))


@cache
def _boulevards(name: str = "two-paths") -> Draft:
    """A two-path case, as Sunset against Wilshire."""
    game = case(name)
    paths = [
        replace(path, name=n)
        for path, n in zip(game.paths, ("Sunset Blvd", "Wilshire Blvd"), strict=True)
    ]
    return Draft.of(replace(game, paths=paths))


@cache
def _game() -> Games:
    return Games.of(_boulevards().scenario)


def gathered(share: float) -> list[float]:
    """The PoIs found on each boulevard, with this share on Sunset."""
    return list(_game().gathered(both(np.array(share)))[0].tolist())


def welfare(share: float) -> float:
    return float(_game().welfare(both(np.array(share)))[0])


def flow_at_charge(tau: float) -> float:
    outcome = asp.by_hand(_boulevards().scenario, 0, tau).equilibria.typical
    assert outcome is not None
    return float(outcome.flow[0])


@lru_cache(maxsize=16)  # the answer asks for the same two runs on every move of the slider
def run_from(share: float) -> dynamics.Run:
    return dynamics.adapt(_boulevards("two-basins").scenario, "air", both(np.array(share)))


def _solved(draft: Draft, *names: str) -> Comparison:
    return compare([draft.scenario], names)[0]


def _answer(value: float, borders: Sequence[float], **facts: str) -> Answer:
    """The predictions are in rising order, and `borders` lie between them."""
    return Answer(bisect(borders, value), facts)


def _overlap() -> Answer:
    half, everyone = gathered(0.5)[0], gathered(1)[0]
    return _answer(everyone / half, (1.99, 2.01), half=number(half), everyone=number(everyone))


def _on_sunset(name: str, cost: float) -> Answer:
    """How many take Sunset under a mechanism, when it costs this much more."""
    solved = _solved(_boulevards().with_cost(0, cost), name)
    outcome = solved.outcomes[name]
    return _answer(
        outcome.flow[0],
        (0.1, 0.6),
        flow=percent(outcome.flow[0]),
        share=percent(solved.ratio_of(outcome.welfare)),
    )


def _optimum() -> Answer:
    best = _solved(_boulevards()).optimum
    return _answer(
        best.flow[0],
        (0.6, 0.99),
        flow=percent(best.flow[0]),
        welfare=number(best.welfare),
        selfish=number(welfare(0)),
    )


def _price() -> Answer:
    solved = _solved(preset(DEFAULT), "air")
    share, total = (
        solved.ratio_of(getattr(solved.outcomes["air"], measure))
        for measure in ("delivered", "welfare")
    )
    return _answer(
        share,
        (0.25, 0.75),
        share=percent(share),
        total=percent(total),
        access=percent(solved.mean_access("air")),
    )


def _asp() -> Answer:
    best, flow = asp.by_theorem(_boulevards().scenario), flow_at_charge(25)
    return _answer(
        flow,
        (0.1, 0.9),
        flow=percent(flow),
        tau=number(best.tau),
        share=percent(best.ratio_of(best.equilibria.typical)),
    )


def _basins() -> Answer:
    few, even = (run_from(share).flows[-1, 0] for share in (dynamics.FEW, 0.5))
    return _answer(few, (0.1, 0.9), few=percent(few), even=percent(even))


def _better() -> Answer:
    solved = _solved(preset(DEFAULT), "asp", "marginal-pay", "marginal-access")
    asp, pay, access = (solved.ratio_of(outcome.delivered) for outcome in solved.outcomes.values())
    borders = (asp, 1 - 1e-6)
    return _answer(
        pay,
        borders,
        asp=percent(asp),
        pay=percent(pay),
        access=percent(access),
        balance=number(solved.outcomes["marginal-pay"].balance),
    )


STEPS = {
    "game": Step((0, 100, 50, 5), lambda _: _boulevards(), _overlap),
    "selfish": Step(
        (0, 100, 1, 1),
        lambda cost: _boulevards().with_cost(0, cost),
        partial(_on_sunset, "none", 1),
        ("none",),
    ),
    "optimum": Step((0, 100, 50, 1), lambda _: _boulevards(), _optimum),
    "air": Step(
        (0, 500, 50, 10),
        lambda cost: _boulevards().with_cost(0, cost),
        partial(_on_sunset, "air", 50),
        ("none", "air"),
    ),
    "price": Step(
        (2, 12, 6, 1),
        lambda paths: preset(DEFAULT).with_path_count(int(paths)),
        _price,
        ("none", "air"),
    ),
    "asp": Step((0, 50, 25, 1), lambda _: _boulevards(), _asp),
    "basins": Step((0.5, 50.0, 1.0, 0.5), lambda _: _boulevards("two-basins"), _basins),
    "better": Step(
        (0, 300, 50, 10),
        lambda cost: preset(DEFAULT).with_max_cost(cost),
        _better,
        ("none", "air", "asp", "marginal-access", "marginal-pay"),
    ),
}
