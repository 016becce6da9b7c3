"""Every sentence on the home page is true, in random games and at the ends of the sliders."""

import html
import re

import numpy as np
import pytest

from poicore import Coverage
from poicore.formatting import number, percent
from poicore.mechanisms import CHOICES, DEFAULT_MECHANISMS, mechanism
from poicore.sandbox.presets import preset
from poicore.sandbox.sliders import move_slider
from poicore.studies.comparison import compare
from poicore.ui.home.details import details_html
from poicore.ui.home.verdict import verdict_html
from poicore.ui.state import Pin
from poicore.ui.verdict_sentences import (
    describe_one_mechanism,
    describe_welfare,
    describe_what_drivers_get,
)
from tests.support.drafts import DEFAULT_DRAFT
from tests.support.views import WITH_LIFTED_AIR, for_each_view, home_view

NAME_BY_LABEL = {rule.label: name for name, rule in CHOICES.items()}
LABEL = "|".join(sorted(NAME_BY_LABEL, key=len, reverse=True))
AMOUNT = r"−?[\d,]+(?:\.\d+)?(?:e[−+]\d+)?%?"  # a number or a percentage, as the page writes it
RUINOUS_DRAFT = DEFAULT_DRAFT.with_max_cost(500).with_curve(Coverage(100))  # its UB is below 0


def plain_text(markup):
    """The markup's text, with single spaces."""
    text = re.sub("</p>|<br>", " ", markup)
    text = re.sub("<[^>]*>", "", text)
    return " ".join(html.unescape(text).split())


def verdict_of(draft, names=DEFAULT_MECHANISMS):
    """The text of the home page's verdict on a draft."""
    return plain_text(verdict_html(compare([draft.scenario], names)[0], "optimum", pin=None))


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


def drivers_moved(one, other):
    return np.abs(one.flow - other.flow).sum() / 2


class UncheckedText:
    """A text from whose start each sentence is removed as it is checked."""

    def __init__(self, markup):
        self.text = plain_text(markup)

    def take(self, pattern):
        """Remove the pattern's match from the start and return it, or return None."""
        match = re.match(pattern, self.text)
        if match:
            self.text = self.text[match.end() :].lstrip()
        return match


def check_leaders_sentence(view, unchecked):
    """Returns the leaders' names."""
    outcomes = view.comparison.outcomes
    if written_amount(view, max(outcome.welfare for outcome in outcomes.values())) == "0%":
        opening = rf"(Even|At each mechanism's {view.comparison.which} equilibrium, even)"
        assert unchecked.take(rf"{opening} the highest welfare here is only 0% of [^.]+\.")
        return []
    match = unchecked.take(
        r"(?P<equilibrium>At each mechanism's \w+ equilibrium, )?(?P<labels>.*?) "
        rf"(?P<verb>tie for|gives) the most welfare: (?P<welfare>{AMOUNT})(?P<of> of [^.]+)?\."
    )
    leaders = [NAME_BY_LABEL[label] for label in re.split(", | and ", match["labels"])]
    threshold = max(outcome.welfare for outcome in outcomes.values()) - tolerance_of(view.model)
    assert leaders == [name for name in outcomes if outcomes[name].welfare >= threshold]
    assert ("tie" in match["verb"]) == (len(leaders) > 1)
    assert bool(match["of"]) == (view.comparison.benchmark_value(view.benchmark) > 0)
    assert match["welfare"] == written_amount(view, outcomes[leaders[0]].welfare)
    assert view.comparison.which in (match["equilibrium"] or "typical")
    return leaders


def check_no_mechanism_sentence(view, unchecked, leaders):
    model = view.model
    outcome = view.comparison.outcomes["none"]
    cheapest = [j for j in model.paths if model.c[j] == 0]
    if len(cheapest) == len(model.c):
        opening = "All paths cost the same, so with no mechanism drivers may take any of them"
    elif len(cheapest) == 1:
        path_name = model.scenario.paths[cheapest[0]].name
        opening = f"With no mechanism, every driver takes the cheapest path, {path_name}"
    else:
        opening = f"With no mechanism, drivers keep to the {len(cheapest)} cheapest paths"
    match = unchecked.take(rf"{opening}(?:, and welfare is (?P<welfare>{AMOUNT}))?\.")
    expected = None if "none" in leaders else written_amount(view, outcome.welfare)
    assert match["welfare"] == expected
    assert outcome.flow[cheapest].sum() == pytest.approx(1)


def check_change_sentence(view, match):
    outcome = view.comparison.outcomes[NAME_BY_LABEL[match["label"]]]
    alone = view.comparison.outcomes["none"]
    moved = drivers_moved(outcome, alone)
    is_true = {
        "raises welfare to": outcome.welfare > alone.welfare and moved > 0.004,
        "lowers welfare to": outcome.welfare < alone.welfare and moved > 0.004,
        "moves no driver, and welfare is": moved < 2e-6,
        "moves almost no drivers, and welfare is": 0 < moved < 0.006,
        "moves drivers, but welfare stays at": moved > 0.004
        and match["welfare"] == written_amount(view, alone.welfare),
    }
    assert is_true[match["change"]]
    assert match["welfare"] == written_amount(view, outcome.welfare)


@for_each_view
def test_every_sentence_on_welfare_is_true(case):
    view = home_view(case)
    unchecked = UncheckedText(describe_welfare(view.comparison, view.benchmark))

    leaders = check_leaders_sentence(view, unchecked)
    check_no_mechanism_sentence(view, unchecked, leaders)
    mentioned = set(leaders)
    pattern = rf"(?P<label>{LABEL}) (?P<change>[a-z, ]+) (?P<welfare>{AMOUNT})\."
    while match := unchecked.take(pattern):
        check_change_sentence(view, match)
        mentioned.add(NAME_BY_LABEL[match["label"]])
    assert mentioned >= {"air", "asp"}
    undefined = unchecked.take(r"These are not percentages, because .* is not above 0\.")
    assert bool(undefined) == (view.comparison.benchmark_value(view.benchmark) <= 0)
    assert unchecked.text == ""


def gets_visibly_less(view, outcome):
    is_less = outcome.mean_payoff < outcome.welfare - tolerance_of(view.model)
    looks_equal = written_amount(view, outcome.mean_payoff) == written_amount(view, outcome.welfare)
    return is_less and not looks_equal


def true_causes(view, outcome):
    """The phrases that may explain why this outcome's drivers do not get its welfare."""
    tolerance = tolerance_of(view.model)
    hidden = 1 - outcome.flow @ outcome.access
    air = view.comparison.outcomes["air"]
    is_true = {
        "hides practically all the PoIs": hidden > 0.99,
        "hides most PoIs": hidden > 0.5,
        "hides about half the PoIs": 0.4 < hidden < 0.6,
        "hides some PoIs": 0 < hidden < 0.5,
        "sends drivers where AIR does but hides less": drivers_moved(outcome, air) < 2e-6
        and outcome.withheld < air.withheld,
        "has the app pay money in": outcome.balance < -tolerance,
        "lets the app keep some money": outcome.balance > tolerance,
        "lets the app keep most of the welfare as charges": 0
        < outcome.welfare / 2
        < outcome.balance
        <= outcome.welfare,
        "lets the app keep more money than the whole welfare": outcome.balance
        > max(outcome.welfare, 0),
    }
    return {phrase for phrase in is_true if is_true[phrase]}


@for_each_view
def test_every_sentence_on_what_drivers_get_is_true(case):
    view = home_view(case)
    outcomes = view.comparison.outcomes
    unchecked = UncheckedText(describe_what_drivers_get(view.comparison, view.benchmark))
    mentioned = set()
    has_opening = bool(unchecked.take(r"Not all welfare reaches the drivers\."))
    while unchecked.text:
        match = unchecked.take(
            rf"(?:Under )?(?P<label>{LABEL})"
            r"(?: leaves drivers with(?: the whole)?|(?: (?P<causes>.*?))??, "
            r"(?:so drivers get|(?P<loss>(?:and )?drivers make a "
            r"(?:loss: they get|small loss, which rounds to))))"
            rf"(?: only)? (?P<payoff>{AMOUNT})(?P<worse>, which is less than with no mechanism)?\."
        )
        name = NAME_BY_LABEL[match["label"]]
        outcome = outcomes[name]
        mentioned.add(name)
        assert match["payoff"] == written_amount(view, outcome.mean_payoff)
        assert bool(match["loss"]) == (outcome.mean_payoff < -tolerance_of(view.model))
        if not match["causes"]:
            assert match["payoff"] == written_amount(view, outcome.welfare)
            continue
        assert set(match["causes"].split(" and ")) <= true_causes(view, outcome)
        alone = outcomes["none"].mean_payoff
        is_worse = outcome.mean_payoff < alone and match["payoff"] != written_amount(view, alone)
        assert bool(match["worse"]) == (is_worse and not match["loss"])
    assert mentioned >= {"air", "asp"}
    assert has_opening == any(gets_visibly_less(view, outcomes[name]) for name in mentioned)


@for_each_view
def test_the_explanation_of_the_optimum_is_true(case):
    model, comparison, _ = home_view(case)
    text = plain_text(details_html(comparison))
    flow = comparison.optimum.flow
    marginal_welfare = [model.worth(j, flow[j]) - model.c[j] for j in model.paths]

    if flow.min() > 0:
        match = re.search(rf"any of them would be worth (?P<last>{AMOUNT}) to all", text)
    else:
        match = re.search(
            rf"nobody down (?P<path>.*?), because drivers are at least as useful elsewhere\. "
            r"After its cost, one more trip on any of the optimum's paths is worth "
            rf"(?P<last>{AMOUNT}) to all drivers together\. "
            rf"A trip on the empty path would be worth (?P<first>{AMOUNT})\.",
            text,
        )
        empty_path = model.scenario.path_names.index(match["path"])
        assert flow[empty_path] == 0
        assert marginal_welfare[empty_path] <= marginal_welfare[flow.argmax()] + tolerance_of(model)
        assert marginal_welfare[empty_path] == approx_written(match["first"], model)
    last_trip = approx_written(match["last"], model)
    assert all(marginal_welfare[j] == last_trip for j in model.paths if flow[j] > 1e-200)


@for_each_view
def test_air_is_explained_when_it_crowds_the_path_with_the_most_weight(case):
    model, comparison, _ = home_view(case)
    air = comparison.outcomes["air"]
    j = int(np.round(model.a, 12).argmax())
    adapts = air.access[j] == pytest.approx(1 - air.flow[j], abs=1e-9)
    adds_up = air.access.sum() == pytest.approx(1, abs=1e-9)
    expected = []
    if len(model.c) > 2 and 0.5 < air.flow[j] < 0.995 and adapts and adds_up:
        name = model.scenario.path_names[j]
        expected = [(name, percent(air.access[j]), str(len(model.c) - 1), percent(air.flow[j]))]
    pattern = (
        r"share seen on (.*?), which.* they see (\d+%).* the (\d+) other.* away, and (\d+%) of"
    )
    assert re.findall(pattern, plain_text(details_html(comparison))) == expected


@for_each_view
def test_asp_is_explained_by_the_cost_that_all_its_trips_share(case):
    model, comparison, _ = home_view(case)
    asp = comparison.outcomes["asp"]
    written = re.findall(rf"in use, ({AMOUNT}), so", plain_text(details_html(comparison)))
    assert len(written) == (asp.flow.max() <= 0.995)
    for text in written:
        totals = [model.c[j] + asp.charge[j] for j in model.paths if asp.flow[j] > 1e-200]
        assert totals == [approx_written(text, model)] * len(totals)


@for_each_view
def test_asps_uneven_flow_is_explained_by_the_reward_that_one_path_shares(case):
    model, comparison, _ = home_view(case)
    asp = comparison.outcomes["asp"]
    j = int(np.round(model.a, 12).argmax())
    reward = max(model.c) - model.c[j] - asp.charge[j]  # what tier two takes off tier one's charge
    collects_tolls = len(model.c) > 2 and reward > 1e-9 * max(model.c)
    is_explained = collects_tolls and asp.flow[j] >= 0.005 and asp.flow.max() <= 0.995
    expected = [(model.scenario.path_names[j], percent(asp.flow[j]))] if is_explained else []
    text = plain_text(details_html(comparison))
    assert re.findall(r"each path, so that (.*?), which.* With (\d+%) of", text) == expected
    rest_is_even = np.ptp(np.delete(asp.flow, j)) < 1e-6
    assert ("we spread them evenly" in text) == (is_explained and rest_is_even)


@for_each_view
def test_the_small_print_is_true(case):
    model, comparison, benchmark = home_view(case)
    details = details_html(comparison)
    poi_counts = {path.pois for path in model.scenario.paths}
    assert ("differ in their numbers of PoIs" in details) == (len(poi_counts) > 1)
    least_capacity = min(model.found(j, 1) for j in model.paths)
    assert ("costs are not small" in details) == (max(model.c) > least_capacity / 20)
    says_unproven = re.search("For AIR.* cannot prove", verdict_html(comparison, benchmark, None))
    assert bool(says_unproven) == (comparison.which != "typical" and len(model.c) > 2)


@for_each_view
def test_the_table_of_promises_is_true(case):
    model, comparison, _ = home_view(case)
    tolerance = tolerance_of(model)
    cell = rf"<td>(Yes|No)\. ([^<]*?) ({AMOUNT})[^<\d]*</td>"
    rows = re.findall(cell * 3, details_html(comparison))
    for row, outcome in zip(rows, comparison.outcomes.values(), strict=True):
        nobody_loses, _, least_payoff, stays, _, gain, balances, what_app_does, money = row
        assert (nobody_loses == "Yes") == (outcome.min_payoff >= -tolerance)
        assert outcome.min_payoff == approx_written(least_payoff, model)
        assert (stays, gain) == ("Yes", "0")
        assert (balances == "Yes") == (abs(outcome.balance) <= tolerance)
        assert ("pays in" in what_app_does) == (outcome.balance < -tolerance)
        assert abs(outcome.balance) == approx_written(money, model)


def test_los_angeles_leads_with_welfare_and_offers_lifted_air():
    text = verdict_of(DEFAULT_DRAFT)
    assert text.startswith("ASP gives the most welfare: 92% of the best possible.")
    assert "AIR hides most PoIs, so drivers get only 12%" in text
    assert "Try lifted AIR (beyond the paper)" in text

    lifted = verdict_of(DEFAULT_DRAFT, WITH_LIFTED_AIR)
    assert "sends drivers where AIR does but hides less, so drivers get 79%" in lifted
    assert "Try lifted AIR" not in lifted


def test_money_that_the_app_keeps_is_not_said_to_reach_drivers():
    text = verdict_of(preset("dear-fuel"))
    assert "as charges, so drivers get only 24%, which is less than with no mechanism." in text


def test_air_is_not_said_to_steer_drivers_whom_it_leaves_where_they_were():
    draft = move_slider(DEFAULT_DRAFT, f"cost{DEFAULT_DRAFT.cheapest_path}", 500)
    comparison = compare([draft.scenario], DEFAULT_MECHANISMS)[0]
    assert re.match("AIR moves (almost )?no driver", describe_one_mechanism(comparison, "air"))
    assert re.search("AIR moves (almost )?no driver|No-Mech and AIR tie", verdict_of(draft))


def test_a_pin_quotes_both_results():
    scenarios = [DEFAULT_DRAFT.scenario, preset("two-paths").scenario]
    pinned, current = compare(scenarios, DEFAULT_MECHANISMS)
    verdict = verdict_html(current, "ub", Pin("<i>Mine</i>", pinned))
    for name in DEFAULT_MECHANISMS:
        before = percent(pinned.outcomes[name].welfare / pinned.upper_bound)
        after = percent(current.outcomes[name].welfare / current.upper_bound)
        assert f"{mechanism(name).label} {before} → {after}" in plain_text(verdict)
    assert "&lt;i&gt;Mine" in verdict


def test_a_pin_keeps_to_plain_numbers_when_one_side_has_no_shares():
    pinned, current = compare([DEFAULT_DRAFT.scenario, RUINOUS_DRAFT.scenario], DEFAULT_MECHANISMS)
    _, changes = verdict_html(current, "ub", Pin("Mine", pinned)).split("then and now")
    assert "→" in changes
    assert "%" not in changes


def test_a_tie_at_nothing_is_not_called_a_win():
    comparison = compare([preset("unwilling").scenario], DEFAULT_MECHANISMS, which="worst")[0]
    text = plain_text(describe_welfare(comparison, "optimum"))
    assert "even the highest welfare here is only 0% of the best possible." in text
    assert "tie for" not in text
