"""Opening a scenario file from the Share dialog."""

from poicore import scenario_to_json
from poicore.sandbox.presets import load_case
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
