"""The home page in a browser: a drag of a rule's slider, a witness, and a saved picture."""

import re

import pytest

from tests.support.browser import charts_json, drag, press, serious_faults, wait_until_drawn


def png_width(data):
    """The width in pixels that a PNG file's header gives."""
    return int.from_bytes(data[16:20], "big")


def test_the_sandbox_follows_a_rules_slider(server, visit):
    page = visit(f"{server.url}/")
    press(page, "checkbox", "Design your own rule")
    before = charts_json(page)
    drag(page, "Pay for what a trip adds", 1, release=False)
    page.get_by_text("Your rule pays 100%").wait_for()
    assert charts_json(page) != before
    assert "rule=0%2C0%2C0%2C0" in page.url
    page.mouse.up()
    page.wait_for_url(re.compile("rule=0%2C0%2C0%2C1"))


def test_opening_a_witness_from_the_sandbox_brings_its_charts_into_view(server, visit):
    page = visit(f"{server.url}/?rule=0,1,100,0")
    press(page, "button", "Find its worst game")
    assert serious_faults(page) == []
    press(page, "button", "Open this game in the sandbox")
    assert page.get_by_text("This is the worst game that the search found").bounding_box()["y"] > 0


@pytest.mark.exhaustive
def test_a_witness_opens_at_the_top_and_its_picture_names_itself(server, visit):
    page = visit(f"{server.url}/claims")
    page.get_by_text("On many paths, AIR reaches").click()
    press(page, "button", "Open “Six paths, no overlap” in the sandbox")
    page.get_by_text("Look here:").wait_for()
    wait_until_drawn(page)
    assert page.get_by_test_id("stMain").evaluate("(main) => main.scrollTop") == 0
    with page.expect_download() as download:
        page.locator(".st-key-welfare .modebar-btn").click()
    name = "welfare-six-paths-no-overlap-typical-equilibrium-against-the-optimum.png"
    assert download.value.suggested_filename == name
    assert png_width(download.value.path().read_bytes()) == 2000
    footer = page.locator(".st-key-welfare .gtitle").text_content()
    assert footer.endswith("Six paths, no overlap · typical equilibrium · against the optimum")
