"""The address keeps a page's own parameters, and the page says which ones it ignored."""

from tests.support.pages import open_page


def test_parameters_that_are_not_ours_draw_no_warning():
    assert not open_page("home", utm_source="newsletter", step="5").warning


def test_the_address_keeps_the_tab():
    app = open_page("mechanisms", tab="asp")
    assert "adaptive side payments" in app.markdown[0].value
    assert app.query_params["tab"] in ("asp", ["asp"])
    assert "nonsense" in open_page("mechanisms", tab="nonsense").warning[0].value


def test_a_damaged_link_says_what_was_ignored():
    warning = open_page("home", paths="broken", which="oddest").warning[0].value
    assert "paths" in warning
    assert "damaged" in warning
    assert "oddest" in warning
