"""The button that searches for a worst game, and opens it in the sandbox."""

from poicore import worst_game
from poicore.formatting import percent
from tests.support.pages import checked, draft_of, html_of, open_page


def test_a_worst_game_opens_in_the_sandbox_with_the_same_share():
    app = open_page("home", rule="0,1,100,0")
    checked(app.button("search").click().run())
    worst = worst_game("sliders:0,1,100,0")
    assert f"it is {percent(worst.ratio)} for your rule" in html_of(app)
    checked(app.button("open_worst").click().run())
    assert draft_of(app).scenario == worst.scenario
    assert f"welfare is {percent(worst.welfare_ratio)}" in app.info[0].value.replace("\\", "")


def test_the_search_opens_the_worst_game_that_it_found():
    app = open_page("paper")
    app.session_state["paper.searched"] = "asp-tuned"
    app.selectbox("search_paths").set_value("4")
    checked(app.button("search").click().run())
    assert "games with 4 paths. Welfare was lowest in this one." in html_of(app)
    checked(app.button("open_worst").click().run())
    view = app.session_state.visit.view
    assert len(draft_of(app).scenario.paths) == 4
    assert view.which == "worst"
    assert view.show == "all"


def test_lifted_air_can_be_searched_and_opens_beside_the_papers_mechanisms():
    app = open_page("paper")
    app.session_state["paper.searched"] = "air-lifted"
    checked(app.button("search").click().run())
    assert "Under Lifted AIR, welfare is" in html_of(app)
    checked(app.button("open_worst").click().run())
    assert app.session_state.visit.view.names == ("none", "air", "air-lifted", "asp")


def test_lifted_air_is_offered_only_in_a_worst_game_where_it_would_show_more():
    app = open_page("paper")
    app.session_state["paper.searched"] = "air"
    app.checkbox("search_as_in_paper").set_value(False)
    checked(app.button("search").click().run())  # one path already sees everything
    assert "open_lifted" not in [button.key for button in app.button]

    app.selectbox("search_paths").set_value("6")
    checked(app.button("search").click().run())
    checked(app.button("open_lifted").click().run())
    assert app.session_state.visit.view.lifted
