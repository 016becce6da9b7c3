"""Every sentence and mark of the sandbox, read back and held to numbers from the oracle."""

import html
import itertools
import math
import re
from functools import cache

import numpy as np
import pytest

from poicore import Coverage, solve
from poicore.formatting import number, percent
from poicore.mechanisms import DEFAULT_MECHANISMS, MECHANISMS, mechanism
from poicore.sandbox.presets import DEFAULT_PRESET, PRESETS, preset
from poicore.studies.comparison import compare
from poicore.ui.charts.comparison import FLOOR, LINE
from poicore.ui.home.content import build_content
from poicore.ui.state import Pin
from tests.harness import sampled
from tests.oracle import Model, awkward_scenario
from tests.test_air import slider_game

VIEWS = list(itertools.product(("typical", "worst", "best"), ("optimum", "ub")))
each_game = pytest.mark.parametrize("seed", sampled(range(240), 30))
NAMES = {rule.label: name for name, rule in MECHANISMS.items()}
AMOUNT = r"(−?[\d,.]+(?:e[−+]\d+)?%?)"


def plain(markup):
    return " ".join(html.unescape(re.sub("</?b>", "", re.sub("</p>|<br>", " ", markup))).split())


def shown(draft, which="typical", benchmark="optimum"):
    return build_content(compare([draft.scenario], DEFAULT_MECHANISMS, which)[0], benchmark, None)


@cache
def drawn(seed):
    random, (which, benchmark) = np.random.default_rng(seed), VIEWS[seed % 6]
    make = awkward_scenario if seed % 5 < 3 else slider_game
    scenario = make(random, int(random.choice([2, 3, 6])), int(random.choice([1, 3])), seed % 7 < 2)
    comparison = compare(
        [scenario], list(MECHANISMS) if seed % 11 == 3 else DEFAULT_MECHANISMS, which
    )[0]
    return Model(scenario), comparison, benchmark, build_content(comparison, benchmark, None)


@each_game
def test_every_sentence_of_the_verdict_is_true(seed):
    model, comparison, benchmark, result = drawn(seed)
    outcomes, base, slack = comparison.outcomes, comparison.benchmark(benchmark), 1e-7 * model.scale
    text = plain(re.match("<p>(.*?)</p>", result.texts["verdict"])[1])

    def amount(value):
        return percent(value / base) if base > 0 else number(value)

    def take(pattern):
        nonlocal text
        match = re.search(pattern, text)
        text = text.replace(match[0], "", 1) if match else text
        return match

    opening = take(
        rf"^(At each one's \w+ equilibrium, )?(.*?) (tie, delivering|delivers most,) "
        rf"{AMOUNT}( of [\w ]+)?\."
    )
    leaders = [NAMES[label] for label in re.split(", | and ", opening[2])]
    top = max(outcome.delivered for outcome in outcomes.values())
    assert leaders == [name for name, o in outcomes.items() if o.delivered >= top - slack]
    assert (len(leaders) > 1, bool(opening[5])) == ("tie" in opening[3], base > 0)
    assert opening[4] == amount(outcomes[leaders[0]].delivered)
    assert comparison.which in (opening[1] or "typical")

    alone, free = outcomes["none"], [j for j in model.paths if model.c[j] == 0]
    if len(free) == len(model.c):
        said = take(
            rf"All paths cost the same, so left alone drivers go anywhere, and here get {AMOUNT}\."
        )
    elif len(free) == 1:
        name = model.scenario.paths[free[0]].name
        said = take(rf"Left alone, drivers all take {name}, the cheapest, and get {AMOUNT}\.")
    else:
        said = take(
            rf"Left alone, drivers keep to the {len(free)} cheapest paths and get {AMOUNT}\."
        )
    assert said[1] == amount(alone.delivered) and alone.flow[free].sum() == pytest.approx(1)

    for name, outcome in outcomes.items():
        said = take(
            rf"{mechanism(name).label} (?:reaches {AMOUNT} but )?delivers {AMOUNT}"
            r"(, (?:slightly )?less than No-Mech)?"
            r"(?:: (its trips cost more than their PoIs are worth)"
            r"|: it steers by hiding (\d+%) of the PoIs found from the average driver)?\.( |$)"
        )
        assert bool(said and said[3]) == (outcome.delivered < alone.delivered - slack)
        if said:
            assert said[1] in (None, amount(outcome.welfare)) and said[1] != said[2]
            assert said[2] == amount(outcome.delivered)
            assert not said[3] or ("slightly" in said[3]) == (said[2] == amount(alone.delivered))
            assert bool(said[4]) == (model.welfare(outcome.flow) < -slack)
            assert said[5] in (None, percent(1 - outcome.flow @ outcome.access))
    assert bool(take(r"Ratios are undefined, because [\w ]+ is not above 0\.")) == (base <= 0)
    assert text.strip() == ""


@each_game
def test_the_causes_are_true(seed):
    model, comparison, _, result = drawn(seed)
    text, best, names = (
        plain(result.texts["details"]),
        comparison.optimum.flow,
        model.scenario.path_names,
    )
    adds = [model.worth(j, best[j]) - model.c[j] for j in model.paths]

    def value(written):
        near = float(written.replace("−", "-").replace(",", ""))
        return pytest.approx(near, rel=6e-3, abs=2e-7 * model.scale)

    if said := re.search(
        rf"nobody down (.*?): after its cost a first trip there adds {AMOUNT}, "
        rf"and the last trip elsewhere adds {AMOUNT}\.",
        text,
    ):
        assert best[names.index(said[1])] == 0 and adds[names.index(said[1])] == value(said[2])
        level = said[3]
    else:
        level = re.search(rf"fills each path until one more trip adds {AMOUNT} after", text)[1]
        assert best.min() > 0
    assert all(adds[j] == value(level) for j in model.paths if best[j] > 1e-200)

    if said := re.search(
        r"AIR sets (.*?), first in interest.* (\d+) other paths.* and (\d+%) of", text
    ):
        j, air = names.index(said[1]), comparison.outcomes["air"]
        assert model.a[j] == pytest.approx(max(model.a)) and int(said[2]) == len(names) - 1
        assert said[3] == percent(air.flow[j]) and air.access[j] == pytest.approx(1 - air.flow[j])
    k = len(names)
    worth = re.findall(r'class="worth"[^>]*></i><span>([^<]*)', result.texts["details"])
    assert [k * model.a[j] * model.found(j, 1 / k) for j in model.paths] == list(map(value, worth))


@each_game
def test_the_small_print_and_the_promises_are_true(seed):
    model, comparison, _, result = drawn(seed)
    small_print, slack = result.texts["small-print"], 1e-7 * model.scale
    assert ("differ in PoIs" in small_print) == (len({p.pois for p in model.scenario.paths}) > 1)
    least = min(model.found(j, 1) for j in model.paths)
    assert ("costs are not small" in small_print) == (max(model.c) > least / 20)
    if comparison.which != "typical" and len(model.c) > 2:
        assert re.search("For AIR.* not a proven one", small_print)
    rows = re.findall(
        r"<td>([✓✗]) (.*?)</td><td>(.*?)</td><td>([✓✗]) (.*?)</td>", result.texts["details"]
    )
    for (ir, least, ic, bb, kept), outcome in zip(rows, comparison.outcomes.values(), strict=True):
        assert (ir == "✓") == (outcome.min_payoff >= -slack) == (not least.startswith("−"))
        assert (bb == "✓") == (abs(outcome.balance) <= slack) == (kept == "0")
        assert ic == "✓ 0"


@each_game
def test_promise_lines_are_parts_of_the_optimum_and_cross_no_label(seed):
    _, comparison, benchmark, result = drawn(seed)
    data, layout = result.charts["welfare"].spec.values()
    optimum = comparison.ratio_of(comparison.optimum.welfare, benchmark)
    lines = {round(line["x0"] + 0.47): line["y0"] for line in layout["shapes"]}
    assert lines == (pytest.approx({1: optimum / 4, 2: optimum / 2}) if optimum > 0 else {})
    low, high = layout["yaxis"]["range"]
    labels = list(zip(data[2]["x"], data[2]["y"], data[2]["text"], strict=True))
    labels += [(tag["x"], tag["y"], tag["text"]) for tag in layout["annotations"][1:]]
    for x, foot, text in labels:
        top = foot + 0.65 * LINE * (high - low) * (1 + text.count("<br>"))
        assert FLOOR <= low <= foot and top <= high
        assert not foot <= lines.get(round(x), math.inf) <= top
        assert not any(at == x and foot < other < top for at, other, _ in labels)


def test_the_reported_faults():
    city = preset(DEFAULT_PRESET)
    assert "hard to improve" not in shown(preset("six-linear"), "worst").texts["verdict"]
    assert "cheapest" not in shown(city.with_max_cost(0), "worst").texts["verdict"]
    ruin = plain(shown(city.with_max_cost(500).with_curve(Coverage(100))).texts["verdict"])
    assert re.search(r"ASP delivers −[\d,]+%, less than No-Mech: its trips cost more", ruin)


def test_a_pin_quotes_both_results():
    before, after = (
        compare([preset(n).scenario], DEFAULT_MECHANISMS)[0] for n in (DEFAULT_PRESET, "two-paths")
    )
    text = plain(build_content(after, "ub", Pin("<i>Mine</i>", before)).texts["verdict"])
    for name in DEFAULT_MECHANISMS:
        then, now = (percent(c.outcomes[name].delivered / c.upper_bound) for c in (before, after))
        assert f"{mechanism(name).label} {then} → {now}" in text
    assert "<i>" not in build_content(after, "ub", Pin("<i>Mine</i>", before)).texts["verdict"]


def test_undefined_shares_are_said_once_and_a_pin_keeps_to_one_unit():
    ruin = preset(DEFAULT_PRESET).with_max_cost(500).with_curve(Coverage(100))
    before, after = compare([preset(DEFAULT_PRESET).scenario, ruin.scenario], DEFAULT_MECHANISMS)
    result = build_content(after, "ub", Pin("Mine", before))
    data, layout = result.charts["welfare"].spec.values()
    assert not any(data[2]["y"]) and not any(data[3]["text"])
    assert ["undefined" in note["text"] for note in layout["annotations"]] == [False, True]
    assert "%" not in result.texts["verdict"].partition("then and now")[2]


def test_what_each_preset_says_to_notice():
    games = {name: solve(preset(name).scenario, DEFAULT_MECHANISMS) for name in PRESETS}

    def at(name, rule, which="typical"):
        return getattr(games[name].mechanisms[rule], which)

    def kept(name, rule, which="typical", measure="delivered"):
        return getattr(at(name, rule, which), measure) / games[name].optimum.welfare

    def best(name):
        return games[name].optimum.flow

    notices = {
        DEFAULT_PRESET: (
            (best(DEFAULT_PRESET) == 0) == (at(DEFAULT_PRESET, "none").flow == 1)
        ).all(),
        "class-game": kept("class-game", "none")
        < kept("class-game", "air")
        < kept("class-game", "asp"),
        "famous-street": best("famous-street").max() == 1
        and best("famous-street") @ at("famous-street", "none").flow == 0,
        "dear-fuel": at("dear-fuel", "asp").min_payoff < 0,
        "rush-hour": best("rush-hour").min() > 0.01,
        "twelve-paths": kept("twelve-paths", "air") < kept(DEFAULT_PRESET, "air"),
        "two-paths": kept("two-paths", "asp") == pytest.approx(1),
        "two-basins": at("two-basins", "air", "worst").flow[0] == 0,
        "six-linear": kept("six-linear", "asp", "worst") < 1 / 2,
        "saturating": best("saturating").min() > 0.1,
        "one-sided": kept("one-sided", "none") == 0,
        "twelve-saturating": kept("twelve-saturating", "air", measure="welfare") < 1 / 4,
        "unwilling": at("unwilling", "asp", "worst").min_payoff < 0,
        "surplus": at("surplus", "asp").balance > 0,
        "bound-too-low": games["bound-too-low"].optimum.welfare
        > games["bound-too-low"].upper_bound,
    }
    assert notices == dict.fromkeys(PRESETS, True)
