"""Rules of one's own: the general method, the two-path scan, the worst game, and the drag."""

import time
from dataclasses import replace
from statistics import median

import numpy as np

from poicore import Power, worst_game
from poicore.arrays import normalised
from poicore.games import Games
from poicore.mechanisms import fit
from poicore.mechanisms.slider_rule import RULE_SLIDERS, RuleSettings, SliderRule
from poicore.optimum import optimal_welfare
from poicore.solver import equilibrium_of_each
from poicore.studies.paper.random_games import draw_games
from tests.benchmark import browser
from tests.benchmark.client import bare_app
from tests.benchmark.table import Row, ratio_row
from tests.support.browser import chromium
from tests.support.fine_scan import scanned_extremes
from tests.support.servers import serve

GAMES = 1000
SIZES = range(2, 13)
SAME = 1e-6  # of the game's scale, or of the optimum
TEN_RULES = [
    RuleSettings(hide=1),
    RuleSettings(hide=0.5),
    RuleSettings(hide=0.3, refund=0.9),
    RuleSettings(refund=1, toll=100),
    RuleSettings(toll=500),
    RuleSettings(pay=0.5),
    RuleSettings(pay=1),
    RuleSettings(hide=0.2, pay=1),
    RuleSettings(refund=1, pay=1),
    RuleSettings(refund=0.5, toll=100, pay=0.5),
]
# A page, the slider to drag there, and what must have changed.
DRAGS = {
    "lesson": (
        "/lesson?step=pay",
        "Pay for what a trip adds",
        "() => [document.querySelector('[data-live=stage]').dataset.stamp]",
    ),
    "sandbox": ("/?rule=0,0,0,0", "Pay for what a trip adds", browser.TOP_CHARTS),
}


def random_settings(rng):
    """Each slider is at 0 a quarter of the time, at its end an eighth, and otherwise anywhere."""
    parts = np.clip(rng.uniform(-0.4, 1.2, len(RULE_SLIDERS)), 0, 1)
    return RuleSettings(*(parts * [slider.stops[-1] for slider in RULE_SLIDERS.values()]).tolist())


def random_rule(rng, count, paths, power=False):
    games = draw_games(rng, rng.uniform(1, 500, count), paths)
    if power:
        exponents = rng.integers(1, 21, (count, 1)) / 20
        games = replace(games, curve=Power(), curve_parameter=exponents)
    return SliderRule.with_settings(games, [random_settings(rng) for _ in range(count)])


def random_rules(power=False):
    """A batch for each number of paths."""
    rng = np.random.default_rng(0)
    counts = map(len, np.array_split(range(GAMES), len(SIZES)))
    return [random_rule(rng, n, k, power) for n, k in zip(counts, SIZES, strict=True)]


def timed(function, *arguments):
    """The function's result, and the seconds that it took."""
    start = time.perf_counter()
    result = function(*arguments)
    return result, time.perf_counter() - start


def count_certified(rules):
    return sum(int(equilibrium_of_each(rule).certified.sum()) for rule in rules)


def solver_rows():
    rules = random_rules()
    solved, together = timed(count_certified, rules)
    what = "1,000 games of 2–12 paths under random sliders"
    yield Row(f"{what}, the paper's curve", "≥ 999 certified", f"{solved:,}", solved >= 999)
    solved = count_certified(random_rules(power=True))
    yield Row(f"{what}, power curves", "none", f"{solved:,}", None)

    singles = [rule.take([row]) for rule in rules for row in range(len(rule.games))]
    _, singly = timed(count_certified, singles)
    each = f"{1e3 * together / GAMES:.2g} ms against {1e3 * singly / GAMES:.2g} ms"
    gain = singly / together
    yield Row("those games in batches, against singly", "≥ 5×", f"{gain:.1f}× ({each})", gain >= 5)


def scan_row():
    rng = np.random.default_rng(1)
    missed = 0
    several = 0
    for power in (False, True):
        rule = random_rule(rng, GAMES // 2, 2, power)
        # Random settings seldom leave several equilibria, so half are of the kinds that do.
        rule.table[0::4, 1:] = 0
        rule.table[1::20] = (0, 1, 0, 0)
        worst = equilibrium_of_each(rule, "worst").delivered
        best = equilibrium_of_each(rule, "best").delivered
        for row, slack in enumerate(SAME * rule.games.scale):
            least, most = scanned_extremes(rule.take([row]))
            if not (worst[row] <= least + slack and best[row] >= most - slack):
                missed += 1
            if most > least + 1000 * slack:
                several += 1
    measured = f"{missed} missed in 1,000 games, of which {several} have several equilibria"
    what = "worst and best on two paths, against a fine scan"
    return Row(what, "none missed", measured, not missed)


def lopsided_games(rng, count, paths):
    """Two types with lopsided tastes, the paper's PoIs and drivers, and cost gaps of 1 to 500."""
    games = draw_games(rng, rng.uniform(1, 500, count), paths)
    shares = normalised(rng.random((count, 2)))
    tastes = normalised(rng.random((count, 2, paths)) ** 4)
    return Games(games.costs, games.pois, shares, tastes, games.curve, games.curve_parameter)


def least_of_random_games(name):
    """The least share of the optimum that a mechanism delivers in 1,000 random games."""
    rng = np.random.default_rng(2)
    ratios = []
    for count, paths in ((334, 2), (333, 3), (333, 4)):
        games = lopsided_games(rng, count, paths)
        worst = equilibrium_of_each(fit(name, games), "worst")
        ratios.append(np.nanmin(worst.delivered / optimal_welfare(games)))
    return min(ratios)


def worst_game_row():
    as_bad = 0
    times = []
    for settings in TEN_RULES:
        turns = []
        for _ in range(3):  # one search is too short to time once on a shared machine
            witness, ours = timed(worst_game, settings.name)
            least, theirs = timed(least_of_random_games, settings.name)
            turns.append(ours / theirs)
        if witness.ratio <= least + SAME:
            as_bad += 1
        times.append(median(turns))
    measured = f"as bad or worse for {as_bad}, in {min(times):.2f}–{max(times):.2f}× the time"
    what = "the worst game, against 1,000 random games, for ten rules"
    return Row(what, "as bad or worse, ≤ 0.2×", measured, as_bad == 10 and max(times) <= 0.2)


def drag_rows():
    with (
        chromium() as running,
        bare_app(browser.BARE.format(charts=3)) as three,
        serve() as ours,
        serve(*three) as theirs,
    ):
        bare = browser.open_settled(running, theirs.url)
        for name, (address, label, read) in DRAGS.items():
            page = browser.open_settled(running, ours.url + address)
            our_ms, bare_ms = browser.medians_in_turns(
                browser.pointer_times(page, read, label, wait_for_frames=True),
                browser.release_times(bare),
            )
            what = f"a rule's slider in the {name}: pointer move to redraw, against a release"
            yield ratio_row(what, our_ms, bare_ms, limit=0.25)
            page.context.close()


def measure():
    yield from solver_rows()
    yield scan_row()
    yield worst_game_row()
    yield from drag_rows()
