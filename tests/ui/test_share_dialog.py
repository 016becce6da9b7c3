"""The Share dialog: copying its link, and opening a scenario file."""

import pytest

from poicore import scenario_to_json
from poicore.sandbox.presets import load_case
from tests.support.browser import press
from tests.support.pages import draft_of, edit, open_page, upload


def test_a_bad_scenario_file_leaves_the_scenario_on_screen():
    text = scenario_to_json(load_case("surplus"))
    app = open_page("home")
    edit(app, "share")
    upload(app, "scenario_file", text.encode())
    assert draft_of(app).scenario == load_case("surplus")

    bad_text = text.replace('"cost": 8', '"cost": NaN')
    edit(app, "share")
    upload(app, "scenario_file", bad_text.encode(), "other")
    assert "cost must be a number" in app.warning[0].value
    assert draft_of(app).scenario == load_case("surplus")


@pytest.mark.parametrize("has_clipboard_api", [True, False])
def test_the_first_button_copies_the_link(server, visit, has_clipboard_api):
    page = visit(f"{server.url}/mechanisms?preset=two-basins&tab=asp&share=1")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("window.realClipboard = navigator.clipboard; realClipboard.writeText('')")
    if not has_clipboard_api:  # as on a plain http address
        page.evaluate("Object.defineProperty(navigator, 'clipboard', { value: undefined })")
    lines = [line for line in page.get_by_role("dialog").inner_text().splitlines() if line]
    assert lines[1] == "Copy the link"
    assert "poicore solve" in lines[-1]

    press(page, "button", "Copy the link")
    page.get_by_text("The link is copied.").wait_for()
    copied = page.evaluate("realClipboard.readText()")
    assert copied.startswith(f"{server.url}/mechanisms?tab=asp&")
    assert "preset=two-basins" in copied
