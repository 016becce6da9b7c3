"""The sidebar's controls show the scenario, and their edits change it."""

import pytest

from poicore import InputError
from poicore.sandbox.presets import DEFAULT_PRESET, preset
from poicore.studies.paper import claims
from poicore.ui import sidebar
from poicore.ui.state import Visit
from tests.support.pages import controls, draft_of, edit, open_page, run_each_tab
from tests.support.sampling import sampled

SLIDERS = ["paths", "max_cost", "top_weight", "drivers", "exponent", "cost0", "types", "share0"]


@pytest.mark.parametrize("end", sampled([-1, 0], 1))
@pytest.mark.parametrize("key", sampled(SLIDERS, 1))
def test_every_slider_at_each_end(key, end):
    query = {"show": "all"}
    if key == "exponent":
        query["curve"] = "power_0.5"  # only that curve has this slider
    app = open_page("home", **query)
    value = controls(app)[key]["stops"][end]
    edit(app, key, value)
    assert controls(app)[key]["value"] == pytest.approx(value)
    for page in ("map", "mechanisms", "home"):
        run_each_tab(app, page)
        assert not app.error


def test_draw_again_and_reset():
    app = open_page("home", which="worst")
    assert "are an example" in controls(app)["draw"]["label"]
    edit(app, "redraw")
    assert controls(app)["seed"]["value"] == preset(DEFAULT_PRESET).seed + 1
    assert controls(app)["preset"]["value"] == ""
    edit(app, "reset")
    assert draft_of(app) == preset(DEFAULT_PRESET)
    assert app.session_state.visit.view.which == "typical"


def test_every_witness_is_in_the_witnesses_group():
    witnesses = {witness.preset_name for claim in claims.CLAIMS for witness in claim.witnesses}
    options = controls(open_page("home"))["preset"]["options"]
    assert {name for name, _, group in options if group} == witnesses - {None}


def test_a_refused_value_for_a_rules_slider_does_not_switch_the_rule_on():
    visit = Visit(preset(DEFAULT_PRESET))
    with pytest.raises(InputError, match="needs a number"):
        sidebar.apply_edit(visit, "hide", "lots")
    assert visit.view.rule == ""
    sidebar.apply_edit(visit, "hide", "0.5")
    assert visit.rule_settings.hide == 0.5
