import re

from tests.support.pages import checked, markup, open_page


def test_the_lesson_sets_the_search_beside_the_papers_promises():
    app = open_page("lesson", step="anarchy")
    checked(app.button("search").click().run())
    assert re.search(r"No-Mech\W+0\W+at most 0%", re.sub("<.*?>", " ", markup(app)))
    assert "¼" in markup(app) and "½" in markup(app)
