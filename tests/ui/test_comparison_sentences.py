import html
import re

import pytest

from poicore import Coverage
from poicore.formatting import number, percent
from poicore.mechanisms import DEFAULT_MECHANISMS, MECHANISMS, mechanism
from poicore.sandbox.presets import DEFAULT_PRESET, preset
from poicore.studies.comparison import compare
from poicore.ui.home.content import build_content
from poicore.ui.state import Pin
from tests.support.views import drawn, each_game

NAMES = {rule.label: name for name, rule in MECHANISMS.items()}
AMOUNT = r"(−?[\d,.]+(?:e[−+]\d+)?%?)"


def plain(markup):
    return " ".join(html.unescape(re.sub("</?b>", "", re.sub("</p>|<br>", " ", markup))).split())


def shown(draft, which="typical", benchmark="optimum"):
    return build_content(compare([draft.scenario], DEFAULT_MECHANISMS, which)[0], benchmark, None)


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
