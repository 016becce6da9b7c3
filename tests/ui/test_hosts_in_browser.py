"""What the dashboard does behind a host that keeps requests from our routes."""

from poicore.ui.browser import asset
from tests.support.proxy import Host, like_cloud

# What the host answers, and the words that must name it.
CAUSES = {"html": "its own web page", "303": "redirects", "405": "HTTP 405"}


def test_post_tells_the_apps_refusal_from_the_hosts(server, visit):
    host = Host()
    with like_cloud(server, host) as cloud:
        page = visit(f"{cloud}/~/+/play", dashboard=False)
        ask = f"() => {{ {asset('api.js')}; return post('attendance', {{}}, '{cloud}/~/+/') }}"
        refusal = page.evaluate(ask)
        assert refusal["status"] == 400 and "intercepted" not in refusal

        for answer, cause in CAUSES.items():
            host.answer = answer
            reply = page.evaluate(ask)
            assert reply["status"] == 0 and reply["intercepted"] and cause in reply["error"]

        host.answer = "503"
        reply = page.evaluate(ask)
        assert "HTTP 503" in reply["error"] and "intercepted" not in reply
    assert page.evaluate(ask) == {"status": 0}
