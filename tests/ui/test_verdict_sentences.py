"""Every sentence on the home page agrees with the numbers behind it, in random games."""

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
from tests.support.views import for_each_seed, random_home_view

NAME_BY_LABEL = {rule.label: name for name, rule in MECHANISMS.items()}
AMOUNT = r"−?[\d,.]+(?:e[−+]\d+)?%?"  # a number or a percentage, as the page writes it


def plain_text(markup):
    """The markup without bold, with paragraph ends and line breaks as single spaces."""
    text = re.sub("</p>|<br>", " ", markup)
    text = re.sub("</?b>", "", text)
    return " ".join(html.unescape(text).split())


def verdict_of(draft, which="typical"):
    """The HTML of the home page's verdict on a draft."""
    comparison = compare([draft.scenario], DEFAULT_MECHANISMS, which)[0]
    return build_content(comparison, "optimum", pin=None).texts["verdict"]


def ruinous_draft():
    """A game with such costs and so few drivers that UB is below 0."""
    return preset(DEFAULT_PRESET).with_max_cost(500).with_curve(Coverage(100))


def tolerance_of(model):
    """The welfare, payoff or balance that counts as 0."""
    return 1e-7 * model.scale


def written_amount(view, welfare):
    """The welfare as the verdict should write it."""
    benchmark_value = view.comparison.benchmark_value(view.benchmark)
    return percent(welfare / benchmark_value) if benchmark_value > 0 else number(welfare)


def approx_written(text, model):
    """What equals any number that the page could have rounded to this text."""
    value = float(text.replace("−", "-").replace(",", ""))
    return pytest.approx(value, rel=6e-3, abs=2e-7 * model.scale)


class UncheckedText:
    """A text from which each sentence is removed as it is checked."""

    def __init__(self, text):
        self.text = text

    def take(self, pattern):
        """Remove the pattern's first match and return it, or return None."""
        match = re.search(pattern, self.text)
        if match:
            self.text = self.text.replace(match[0], "", 1)
        return match


def check_leaders_sentence(view, unchecked):
    outcomes = view.comparison.outcomes
    match = unchecked.take(
        r"^(?P<equilibrium>At each one's \w+ equilibrium, )?(?P<labels>.*?) "
        r"(?P<verb>tie, delivering|delivers most,) "
        rf"(?P<delivered>{AMOUNT})(?P<of_benchmark> of [\w ]+)?\."
    )
    leaders = [NAME_BY_LABEL[label] for label in re.split(", | and ", match["labels"])]
    most = max(outcome.delivered for outcome in outcomes.values())
    threshold = most - tolerance_of(view.model)
    assert leaders == [name for name in outcomes if outcomes[name].delivered >= threshold]
    assert ("tie" in match["verb"]) == (len(leaders) > 1)
    assert bool(match["of_benchmark"]) == (view.comparison.benchmark_value(view.benchmark) > 0)
    assert match["delivered"] == written_amount(view, outcomes[leaders[0]].delivered)
    assert view.comparison.which in (match["equilibrium"] or "typical")


def check_no_mechanism_sentence(view, unchecked):
    model = view.model
    outcome = view.comparison.outcomes["none"]
    cheapest = [j for j in model.paths if model.c[j] == 0]
    if len(cheapest) == len(model.c):
        opening = "All paths cost the same, so left alone drivers go anywhere, and here"
    elif len(cheapest) == 1:
        path_name = model.scenario.paths[cheapest[0]].name
        opening = f"Left alone, drivers all take {path_name}, the cheapest, and"
    else:
        opening = f"Left alone, drivers keep to the {len(cheapest)} cheapest paths and"
    match = unchecked.take(rf"{opening} get (?P<delivered>{AMOUNT})\.")
    assert match["delivered"] == written_amount(view, outcome.delivered)
    assert outcome.flow[cheapest].sum() == pytest.approx(1)


def check_shortfall_sentence(view, unchecked, name):
    """A mechanism needs such a sentence only if it delivers less than No-Mech."""
    outcome = view.comparison.outcomes[name]
    no_mechanism = view.comparison.outcomes["none"]
    tolerance = tolerance_of(view.model)
    match = unchecked.take(
        rf"{mechanism(name).label} (?:reaches (?P<welfare>{AMOUNT}) but )?"
        rf"delivers (?P<delivered>{AMOUNT})"
        r"(?P<worse>, (?:slightly )?less than No-Mech)?"
        r"(?:: (?P<loss>its trips cost more than their PoIs are worth)"
        r"|: it steers by hiding (?P<hidden>\d+%) of the PoIs found from the average driver)?"
        r"\.( |$)"
    )
    is_worse = outcome.delivered < no_mechanism.delivered - tolerance
    if not match:
        assert not is_worse
        return
    assert bool(match["worse"]) == is_worse
    assert match["welfare"] in (None, written_amount(view, outcome.welfare))
    assert match["welfare"] != match["delivered"]
    assert match["delivered"] == written_amount(view, outcome.delivered)
    if match["worse"]:
        looks_equal = match["delivered"] == written_amount(view, no_mechanism.delivered)
        assert ("slightly" in match["worse"]) == looks_equal
    assert bool(match["loss"]) == (view.model.welfare(outcome.flow) < -tolerance)
    assert match["hidden"] in (None, percent(1 - outcome.flow @ outcome.access))


@for_each_seed
def test_every_sentence_of_the_verdict_is_true(seed):
    view = random_home_view(seed)
    first_paragraph = re.match("<p>(.*?)</p>", view.content.texts["verdict"])[1]
    unchecked = UncheckedText(plain_text(first_paragraph))

    check_leaders_sentence(view, unchecked)
    check_no_mechanism_sentence(view, unchecked)
    for name in view.comparison.outcomes:
        check_shortfall_sentence(view, unchecked, name)
    undefined = unchecked.take(r"Ratios are undefined, because [\w ]+ is not above 0\.")
    assert bool(undefined) == (view.comparison.benchmark_value(view.benchmark) <= 0)
    assert unchecked.text.strip() == ""


@for_each_seed
def test_the_explanation_of_the_optimum_is_true(seed):
    model, comparison, _, content = random_home_view(seed)
    text = plain_text(content.texts["details"])
    flow = comparison.optimum.flow
    marginal_welfare = [model.worth(j, flow[j]) - model.c[j] for j in model.paths]

    match = re.search(
        rf"nobody down (?P<path>.*?): after its cost a first trip there adds (?P<first>{AMOUNT}), "
        rf"and the last trip elsewhere adds (?P<last>{AMOUNT})\.",
        text,
    )
    if match:
        empty_path = model.scenario.path_names.index(match["path"])
        assert flow[empty_path] == 0
        assert marginal_welfare[empty_path] == approx_written(match["first"], model)
    else:
        match = re.search(
            rf"fills each path until one more trip adds (?P<last>{AMOUNT}) after", text
        )
        assert flow.min() > 0
    last_trip = approx_written(match["last"], model)
    assert all(marginal_welfare[j] == last_trip for j in model.paths if flow[j] > 1e-200)


@for_each_seed
def test_any_explanation_of_air_is_true(seed):
    model, comparison, _, content = random_home_view(seed)
    match = re.search(
        r"AIR sets (?P<path>.*?), first in interest.* (?P<others>\d+) other paths"
        r".* and (?P<share>\d+%) of",
        plain_text(content.texts["details"]),
    )
    if match:
        path_names = model.scenario.path_names
        j = path_names.index(match["path"])
        air = comparison.outcomes["air"]
        assert model.a[j] == pytest.approx(max(model.a))
        assert int(match["others"]) == len(path_names) - 1
        assert match["share"] == percent(air.flow[j])
        assert air.access[j] == pytest.approx(1 - air.flow[j])


@for_each_seed
def test_the_worth_on_each_paths_card_is_true(seed):
    model, _, _, content = random_home_view(seed)
    k = len(model.scenario.paths)
    worths = [k * model.a[j] * model.found(j, 1 / k) for j in model.paths]
    written = re.findall(r'class="worth"[^>]*></i><span>([^<]*)', content.texts["details"])
    assert worths == [approx_written(text, model) for text in written]


@for_each_seed
def test_the_small_print_is_true(seed):
    model, comparison, _, content = random_home_view(seed)
    small_print = content.texts["small-print"]
    poi_counts = {path.pois for path in model.scenario.paths}
    assert ("differ in PoIs" in small_print) == (len(poi_counts) > 1)
    least_capacity = min(model.found(j, 1) for j in model.paths)
    assert ("costs are not small" in small_print) == (max(model.c) > least_capacity / 20)
    if comparison.which != "typical" and len(model.c) > 2:
        assert re.search("For AIR.* not a proven one", small_print)


@for_each_seed
def test_the_table_of_promises_is_true(seed):
    model, comparison, _, content = random_home_view(seed)
    tolerance = tolerance_of(model)
    rows = re.findall(
        r"<td>([✓✗]) (.*?)</td><td>(.*?)</td><td>([✓✗]) (.*?)</td>", content.texts["details"]
    )
    for row, outcome in zip(rows, comparison.outcomes.values(), strict=True):
        ir_mark, least_payoff, ic_cell, bb_mark, balance = row
        nobody_loses = outcome.min_payoff >= -tolerance
        assert (ir_mark == "✓") == nobody_loses
        assert least_payoff.startswith("−") != nobody_loses
        is_balanced = abs(outcome.balance) <= tolerance
        assert (bb_mark == "✓") == is_balanced
        assert (balance == "0") == is_balanced
        assert ic_cell == "✓ 0"


def test_the_verdict_does_not_mislead_in_extreme_games():
    assert "hard to improve" not in verdict_of(preset("six-linear"), "worst")
    assert "cheapest" not in verdict_of(preset(DEFAULT_PRESET).with_max_cost(0), "worst")
    text = plain_text(verdict_of(ruinous_draft()))
    assert re.search(r"ASP delivers −[\d,]+%, less than No-Mech: its trips cost more", text)


def test_a_pin_quotes_both_results():
    pinned = compare([preset(DEFAULT_PRESET).scenario], DEFAULT_MECHANISMS)[0]
    current = compare([preset("two-paths").scenario], DEFAULT_MECHANISMS)[0]
    verdict = build_content(current, "ub", Pin("<i>Mine</i>", pinned)).texts["verdict"]
    for name in DEFAULT_MECHANISMS:
        before = percent(pinned.outcomes[name].delivered / pinned.upper_bound)
        after = percent(current.outcomes[name].delivered / current.upper_bound)
        assert f"{mechanism(name).label} {before} → {after}" in plain_text(verdict)
    assert "<i>" not in verdict


def test_undefined_shares_are_said_once_and_a_pin_keeps_to_one_unit():
    scenarios = [preset(DEFAULT_PRESET).scenario, ruinous_draft().scenario]
    pinned, current = compare(scenarios, DEFAULT_MECHANISMS)
    content = build_content(current, "ub", Pin("Mine", pinned))
    spec = content.charts["welfare"].spec
    pinned_bars = spec["data"][2]
    top_labels = spec["data"][3]
    assert not any(pinned_bars["y"])
    assert not any(top_labels["text"])
    says_undefined = ["undefined" in note["text"] for note in spec["layout"]["annotations"]]
    assert says_undefined == [False, True]
    _, _, changes = content.texts["verdict"].partition("then and now")
    assert "%" not in changes
