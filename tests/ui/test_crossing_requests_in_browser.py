"""A visitor on a slow network clicks again before their last click has been answered."""

from tests.support.browser import new_page, wait_until_drawn


class SlowLine:
    """Stands between a page and its server, and can hold back what the page sends."""

    def __init__(self, page):
        self.page = page
        self.is_holding = False
        self.held = []
        page.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, socket):
        self.server = socket.connect_to_server()
        socket.on_message(self._pass_on)

    def _pass_on(self, request):
        if self.is_holding:
            self.held.append(request)
        else:
            self.server.send(request)

    def request_of(self, control):
        """Click a control, and return its request, which the server has not been sent."""
        self.is_holding = True
        control.click()
        while not self.held:
            self.page.wait_for_timeout(20)
        self.is_holding = False
        return self.held.pop()


def test_a_page_survives_a_request_that_crosses_an_answer(server, browser):
    # With Streamlit's message cache, the second request says that the browser has Overlap's
    # picture, and the answer to the first makes the browser forget it.
    page = new_page(browser)
    line = SlowLine(page)
    page.goto(f"{server.url}/lesson?step=2")
    wait_until_drawn(page)
    page.get_by_role("link", name="No-Mech").click()
    page.wait_for_url("**step=3")
    wait_until_drawn(page)

    first = line.request_of(page.get_by_role("link", name="Optimum"))
    second = line.request_of(page.get_by_role("link", name="Overlap"))
    line.server.send(first)
    page.locator("[aria-current=step]", has_text="Optimum").wait_for()
    wait_until_drawn(page)
    line.server.send(second)

    answered = page.locator("[aria-current=step]", has_text="Overlap")
    error = page.get_by_text("Connection error")
    answered.or_(error).wait_for()
    assert error.count() == 0
    page.context.close()
