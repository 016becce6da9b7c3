"""The lesson's step on the price of anarchy."""

import re

from tests.support.pages import checked, html_of, open_page


def test_the_lesson_sets_the_search_beside_the_papers_promises():
    app = open_page("lesson", step="anarchy")
    checked(app.button("search").click().run())
    html = html_of(app)
    text = re.sub("<.*?>", " ", html)
    assert re.search(r"No-Mech\W+0\W+at most 0%", text)
    assert "¼" in html
    assert "½" in html
