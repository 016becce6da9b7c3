"""Open a page under Streamlit's AppTest, with no browser, and read what it drew."""

import html
import json
import re

import plotly.graph_objects as go
import pytest
from streamlit.testing.v1 import AppTest

from poicore.files.csv_export import to_csv
from poicore.ui import sidebar
from poicore.ui.charts import display
from tests.support.locations import ROOT

TABS = {
    "mechanisms": ["air", "asp", "two-paths", "day-by-day", "beyond"],
    "paper": ["claims", "heatmaps", "no-incentive", "paths"],
}


def checked(app):
    """The app, after asserting that its last run raised nothing."""
    assert not app.exception, app.exception[0].stack_trace
    return app


def open_page(name, **query):
    """A new visitor's first run of a page, with these parameters in the address."""
    app = AppTest.from_file(str(ROOT / "poicore/ui/main_script.py"), default_timeout=120)
    app.query_params.update(query)
    if name != "home":
        app.run()  # AppTest loses a page's clicks unless it has met st.navigation first
        app.query_params.update(query)
        app.switch_page(str(ROOT / f"pages/{name}.py"))
    return checked(app.run())


def run_each_tab(app, name):
    """Run a page with each of its tabs open in turn."""
    for tab in TABS.get(name, [None]):
        app.session_state[f"{name}.tab"] = tab
        checked(app.switch_page(str(ROOT / f"pages/{name}.py")).run())
        assert app.title


def draft_of(app):
    return app.session_state.visit.draft


def component(app, name):
    """The data of one of our components; None if it is not on the page."""
    for element in app.get("bidi_component"):
        if element.proto.component_name.endswith(name):
            return json.loads(element.proto.json or element.proto.bytes)
    return None


def drawn_page(app):
    """What the page has told browser/live.js about itself."""
    return drawn_page_in(" ".join(each.proto.body for each in app.get("html")))


def drawn_page_in(markup):
    """The same, read from a page's HTML; None if this HTML does not say."""
    found = re.search(r'data-drawn="(.*?)"', markup)
    return json.loads(html.unescape(found[1])) if found else None


def controls(app):
    """The sidebar's controls by key. AppTest cannot drive them, so `edit` stands in for that."""
    declared = component(app, "controls")["controls"]
    return {each["key"]: each for top in declared for each in top.get("controls", [top])}


def edit(app, key, value=True):
    """Apply one edit of the sidebar, as the browser would send it, and run the page."""
    sidebar.apply_edit(app.session_state.visit, key, value)
    return checked(app.run())


def markdown_of(app):
    """All the Markdown on the page."""
    return " ".join(each.value for each in app.main.markdown)


def html_of(app):
    """All the HTML on the page, with its entities decoded."""
    return html.unescape(" ".join(each.proto.body for each in app.get("html")))


@pytest.fixture
def charts(monkeypatch):
    """The titles of the charts drawn. Each is validated by Plotly, and its CSV is written."""
    titles = []
    draw = display.show_chart

    def spy(figure, *more, **options):
        go.Figure(figure.spec)
        json.dumps(figure.spec, allow_nan=False)
        assert to_csv(figure.rows()).count("\n") > 1
        titles.append(figure.title)
        draw(figure, *more, **options)

    monkeypatch.setattr(display, "show_chart", spy)
    return titles


def upload(app, key, data, name="file"):
    """Give these bytes to the upload box with this key, and run the page."""
    return checked(app.file_uploader(key).set_value((name, data, "text/plain")).run())
