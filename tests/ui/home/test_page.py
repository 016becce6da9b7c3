from tests.support.pages import component, edit, markup, open_page


def test_the_home_page_says_who_wins_and_why():
    text = markup(open_page("home"))
    assert "<b>ASP delivers most</b>" in text and "steers by hiding" in text
    assert "sends nobody down West 3rd St" in text and "86% of drivers stay on Beverly" in text


def test_a_pinned_result_stays_beside_the_new_one(charts):
    app = open_page("home")
    edit(app.button("pin").click().run(), "paths", 12)
    assert "(Los Angeles; typical equilibrium)" in markup(app) and "AIR 12% → 9%" in markup(app)
    assert "pinned" not in markup(app.button("pin").click().run())


def test_a_heavy_game_is_solved_ahead_only_on_request(monkeypatch):
    monkeypatch.setattr("poicore.ui.live.precompute.SLOW_GAME_SECONDS", -1)
    app = open_page("home", seed="4321")
    assert not component(app, "live")["solved"] and "slow to solve" in app.button("insist").label
    assert component(app.button("insist").click().run(), "live")["solved"]
