"""The home page's verdict, its pin, and its offer to solve a slow game ahead."""

from tests.support.pages import controls, drawn_page, edit, html_of, open_page


def test_the_home_page_says_who_wins_and_why():
    text = html_of(open_page("home"))
    assert "<b>ASP gives the most welfare" in text
    assert "AIR hides most PoIs" in text
    assert "sends nobody down West 3rd St" in text
    assert "86% of drivers stay on Beverly" in text


def test_a_pinned_result_stays_beside_the_new_one(charts):
    app = open_page("home")
    edit(app, "pin")
    edit(app, "paths", 12)
    assert "(Los Angeles; typical equilibrium)" in html_of(app)
    assert "No-Mech 33% → " in html_of(app)
    edit(app, "pin")
    assert "pinned" not in html_of(app)


def test_a_preset_opens_in_the_view_that_its_notice_describes():
    app = edit(open_page("home"), "preset", "unwilling")
    assert app.session_state.visit.view.which == "worst"
    assert "Under ASP, drivers make a small loss" in html_of(app)
    edit(app, "preset", "los-angeles")
    assert app.session_state.visit.view.which == "typical"


def test_a_link_to_a_preset_keeps_its_own_view_and_is_told_what_to_choose():
    app = open_page("home", preset="unwilling")
    assert app.session_state.visit.view.which == "typical"
    assert "choose the worst equilibrium" in controls(app)["notice"]["label"]


def test_a_slow_game_is_solved_ahead_only_on_request(monkeypatch):
    monkeypatch.setattr("poicore.ui.live.precompute.SLOW_GAME_SECONDS", -1)
    app = open_page("home", seed="4321")
    assert not drawn_page(app)["frames_cached"]
    assert "slow to solve" in app.button("insist").label
    app.button("insist").click().run()
    assert drawn_page(app)["frames_cached"]
