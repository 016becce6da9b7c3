"""The controls on the Mechanisms page's tabs."""

from tests.support.pages import checked, open_page


def test_mechanism_controls(charts):
    app = open_page("mechanisms")
    app.toggle("own_round").set_value(True).run()
    assert len(app.get("plotly_chart")) == 4

    app.session_state["mechanisms.tab"] = "asp"
    theta_slider = app.run().main.slider[0]
    theta_slider.set_value(10.0)
    assert checked(app.run()).session_state.thresholds == "By hand"

    app.session_state["mechanisms.tab"] = "day-by-day"
    app.session_state.film_start = "custom"
    assert len(checked(app.run()).main.number_input) == 6
