"""The lesson's step on the price of anarchy."""

import re

from tests.support.pages import checked, html_of, open_page


def test_the_lesson_sets_the_search_beside_the_papers_promises():
    app = open_page("lesson", step="anarchy")
    checked(app.button("search").click().run())
    text = " ".join(re.sub("<.*?>", " ", html_of(app)).split())
    assert "No-Mech nothing 0% 0% AIR at least 25% ? ? ASP at least 50% ? ?" in text
