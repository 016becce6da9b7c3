"""The home page's verdict, its pin, and its offer to solve a slow game ahead."""

from tests.support.pages import component, edit, html_of, open_page


def test_the_home_page_says_who_wins_and_why():
    text = html_of(open_page("home"))
    assert "<b>ASP delivers most</b>" in text
    assert "steers by hiding" in text
    assert "sends nobody down West 3rd St" in text
    assert "86% of drivers stay on Beverly" in text


def test_a_pinned_result_stays_beside_the_new_one(charts):
    app = open_page("home")
    app.button("pin").click().run()
    edit(app, "paths", 12)
    assert "(Los Angeles; typical equilibrium)" in html_of(app)
    assert "AIR 12% → 9%" in html_of(app)
    app.button("pin").click().run()
    assert "pinned" not in html_of(app)


def test_a_slow_game_is_solved_ahead_only_on_request(monkeypatch):
    monkeypatch.setattr("poicore.ui.live.precompute.SLOW_GAME_SECONDS", -1)
    app = open_page("home", seed="4321")
    assert not component(app, "live")["frames_cached"]
    assert "slow to solve" in app.button("insist").label
    app.button("insist").click().run()
    assert component(app, "live")["frames_cached"]
