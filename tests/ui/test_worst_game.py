from poicore import worst_game
from poicore.formatting import percent
from tests.support.pages import checked, draft_of, markup, open_page


def test_a_witness_opens_in_the_sandbox_with_the_same_share():
    app = open_page("home", rule="0,1,100,0")
    checked(app.button("search").click().run())
    witness = worst_game("sliders:0,1,100,0")
    assert f"at most {percent(witness.ratio)}" in markup(app)
    checked(app.button("open_worst").click().run())
    assert draft_of(app).scenario == witness.scenario
    assert f"Your rule delivers {percent(witness.ratio)}," in markup(app).replace(":", ",")


def test_the_search_opens_the_worst_game_that_it_found():
    app = open_page("paper")
    app.session_state["paper.searched"] = "asp-tuned"
    app.selectbox("search_paths").set_value("4")
    assert "price of anarchy is <b>at most" in markup(checked(app.button("search").click().run()))
    view = checked(app.button("open_worst").click().run()).session_state.visit.view
    assert (len(draft_of(app).scenario.paths), view.which, view.show) == (4, "worst", "all")
