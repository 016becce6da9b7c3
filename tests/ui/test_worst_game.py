"""The button that searches for a worst game, and opens it in the sandbox."""

from poicore import worst_game
from poicore.formatting import percent
from tests.support.pages import checked, draft_of, html_of, open_page


def test_a_worst_game_opens_in_the_sandbox_with_the_same_share():
    app = open_page("home", rule="0,1,100,0")
    checked(app.button("search").click().run())
    worst = worst_game("sliders:0,1,100,0")
    assert f"at most {percent(worst.ratio)}" in html_of(app)
    checked(app.button("open_worst").click().run())
    assert draft_of(app).scenario == worst.scenario
    assert f"Your rule delivers {percent(worst.ratio)}," in html_of(app).replace(":", ",")


def test_the_search_opens_the_worst_game_that_it_found():
    app = open_page("paper")
    app.session_state["paper.searched"] = "asp-tuned"
    app.selectbox("search_paths").set_value("4")
    checked(app.button("search").click().run())
    assert "price of anarchy is <b>at most" in html_of(app)
    checked(app.button("open_worst").click().run())
    view = app.session_state.visit.view
    assert len(draft_of(app).scenario.paths) == 4
    assert view.which == "worst"
    assert view.show == "all"
