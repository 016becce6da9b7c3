"""The home page in a browser: its controls, the road picture, and saved pictures."""

import re
from dataclasses import replace
from urllib.parse import urlencode

import pytest

from poicore.sandbox.link import to_link
from tests.support.browser import (
    charts_json,
    download,
    drag,
    linked_scenario,
    press,
    serious_faults,
    slider,
    text_of,
    wait_until_drawn,
)
from tests.support.drafts import DEFAULT_DRAFT
from tests.support.sampling import sampled


def png_width(data):
    """The width in pixels that a PNG file's header gives."""
    return int.from_bytes(data[16:20], "big")


def test_a_typed_value_is_set_and_a_bad_one_changes_nothing(server, visit):
    page = visit(server.url)
    field = page.get_by_label("Type a value: Maximum cost")
    field.fill("73,5")
    field.press("Enter")
    wait_until_drawn(page)
    assert linked_scenario(page) == DEFAULT_DRAFT.with_max_cost(73.5).scenario

    field.fill("lots")
    field.press("Enter")
    page.get_by_text("needs a number from 0 to 500").wait_for()
    assert field.input_value() == "73.5"
    assert slider(page, "Maximum cost").get_attribute("aria-valuetext") == "73.5"
    assert linked_scenario(page) == DEFAULT_DRAFT.with_max_cost(73.5).scenario


def test_lifted_air_is_one_click_away_and_the_charts_stay_on_the_first_screen(server, visit):
    page = visit(server.url)
    press(page, "button", "Try lifted AIR (beyond the paper)")
    assert "so drivers get 79%" in text_of(page)
    assert "lifted=1" in page.url
    assert "Lifted AIR" in page.locator(".road-picture").inner_text()
    for more in [None, "Show every mechanism"]:
        if more:
            press(page, "checkbox", more)
        chart = page.get_by_test_id("stPlotlyChart").nth(1).bounding_box()
        assert chart["y"] + chart["height"] < 768


def test_the_road_picture_has_a_text_alternative_and_can_be_saved(server, visit):
    name = "<img src=x onerror=alert(1)>' &amp;"
    paths = DEFAULT_DRAFT.scenario.paths
    draft = DEFAULT_DRAFT.with_paths([replace(paths[0], name=name), *paths[1:]])
    page = visit(f"{server.url}/?{urlencode(to_link(draft))}")
    description = page.locator(".road-picture").get_by_role("img").get_attribute("aria-label")
    assert description.startswith(f"{name}: Cost 50, Weight 20%.")
    assert "Beverly Blvd: Drivers 86%, PoIs found 1,176, Share seen 14%." in description
    assert "Beverly Blvd: Drivers 55%, PoIs found 852, Each driver pays 28.4." in description
    assert page.locator(".road-picture img").count() == 0

    picture = download(page, page.get_by_role("button", name="Save the picture"))
    assert png_width(picture) > 1900


def test_the_what_if_chart_follows_the_slider_in_hand(server, visit):
    page = visit(server.url, height=1200)
    drag(page, "Number of drivers", 1, release=False)
    chart = page.locator(".st-key-what-if")
    chart.get_by_text("Number of drivers").wait_for()
    page.get_by_text("Nor can it move ASP's drivers").wait_for()
    plot = chart.locator(".nsewdrag").bounding_box()
    assert chart.locator(".sketch > .cursor").bounding_box()["x"] > plot["x"] + 0.97 * plot["width"]
    page.mouse.up()


def test_the_sandbox_follows_a_rules_slider(server, visit):
    page = visit(f"{server.url}/")
    press(page, "checkbox", "Design your own rule")
    before = charts_json(page)
    drag(page, "Pay for what a trip adds", 1, release=False)
    page.get_by_text("Your rule pays you 100%").wait_for()
    assert charts_json(page) != before
    assert "rule=0%2C0%2C0%2C0" in page.url
    page.mouse.up()
    page.wait_for_url(re.compile("rule=0%2C0%2C0%2C1"))


def test_opening_a_witness_from_the_sandbox_brings_its_charts_into_view(server, visit):
    page = visit(f"{server.url}/?rule=0,1,100,0")
    press(page, "button", "Find its worst game")
    assert serious_faults(page) == []
    press(page, "button", "Open this game in the Sandbox")
    assert page.get_by_text("This is the worst game that the search found").bounding_box()["y"] > 0


@pytest.mark.exhaustive
def test_a_witness_opens_at_the_top_and_its_picture_names_itself(server, visit):
    page = visit(f"{server.url}/claims")
    page.get_by_text("On many paths, ASP reaches").click()
    press(page, "button", "Open “Six paths, no overlap” in the Sandbox")
    page.get_by_text("Look here:").wait_for()
    wait_until_drawn(page)
    assert page.get_by_test_id("stMain").evaluate("(main) => main.scrollTop") == 0
    with page.expect_download() as saving:
        page.locator(".st-key-welfare .modebar-btn").click()
    name = "welfare-six-paths-no-overlap-worst-equilibrium-against-the-best-possible.png"
    assert saving.value.suggested_filename == name
    assert png_width(saving.value.path().read_bytes()) == 2000
    footer = page.locator(".st-key-welfare .gtitle").text_content()
    assert footer.endswith("Six paths, no overlap · worst equilibrium · against the best possible")


@pytest.mark.parametrize("name", sampled(["what-if", "flows", "welfare"], 1))
def test_a_charts_csv_is_saved_once_for_each_press_and_is_up_to_date(server, visit, name):
    page = visit(server.url)
    saved = []
    page.on("download", lambda file: saved.append(file.suggested_filename))
    button = page.locator(f".st-key-chart-{name}").get_by_role("button", name="CSV", exact=True)
    first = download(page, button)
    assert first.startswith("\ufeff".encode())
    assert b"ASP" in first
    assert download(page, button) == first

    drag(page, "Number of paths", 0)
    wait_until_drawn(page)
    assert download(page, button) != first
    assert saved == [f"{name}.csv"] * 3


def test_a_csv_is_saved_on_a_phone_whose_sidebar_is_closed(server, visit):
    page = visit(server.url, width=390, height=844, alone=True)
    assert b"Sunset" in download(page, page.get_by_role("button", name="CSV").first)
