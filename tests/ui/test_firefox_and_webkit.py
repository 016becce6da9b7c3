"""A short visit in Firefox and in WebKit. All other browser tests use Chromium."""

import re

import pytest

from tests.support.other_browsers import REFUSAL, missing_for, other_browser
from tests.support.servers import serve

pytestmark = pytest.mark.exhaustive

IS_DRAWN = """return Boolean(document.querySelector('h1, h2')
  && document.querySelector('[data-test-script-state="notRunning"]')
  && !document.querySelector('[data-testid="stSkeleton"]'))"""
# For each path on the map, whether all of it lies inside the map. Leaflet cuts a line off a little
# beyond the map's edge, so a cropped path sticks out.
PATHS_IN_VIEW = """return [...document.querySelectorAll('path.route')].map((route) => {
  const map = route.closest('.leaflet-container').getBoundingClientRect();
  const box = route.getBoundingClientRect();
  return box.width > 0 && box.left >= map.left && box.right <= map.right
    && box.top >= map.top && box.bottom <= map.bottom;
})"""


@pytest.fixture(scope="module")
def app():
    """The dashboard's address. The `server` fixture would need Chromium."""
    with serve() as server:
        yield server.url
        assert "Traceback" not in server.log.read_text()


@pytest.fixture(scope="module", params=["firefox", "webkit"])
def driver(request, app):
    if missing := missing_for(request.param):
        pytest.skip(f"not installed: {', '.join(missing)}")
    with other_browser(request.param) as running:
        # The map asks for tiles, so first make sure that any other host's name is refused.
        running.get(app.replace("127.0.0.1", "localhost"))
        assert text_of(running).strip() == REFUSAL
        yield running


def wait_until(driver, condition):
    """The condition's first true value. It is tried again if the page changes under it."""
    from selenium.common import exceptions
    from selenium.webdriver.support.wait import WebDriverWait

    passing = [
        exceptions.StaleElementReferenceException,
        exceptions.ElementClickInterceptedException,
        exceptions.ElementNotInteractableException,
    ]
    return WebDriverWait(driver, 60, 0.1, passing).until(lambda _: condition())


def find(driver, selector):
    return wait_until(driver, lambda: driver.find_element("css selector", selector))


def text_of(driver, selector="body"):
    script = "return document.querySelector(arguments[0])?.innerText ?? ''"
    return driver.execute_script(script, selector)


def wait_for_text(driver, words):
    wait_until(driver, lambda: words in text_of(driver))


def wait_until_drawn(driver):
    wait_until(driver, lambda: driver.execute_script(IS_DRAWN))
    assert driver.find_elements("css selector", "[data-testid=stException]") == []


def click(driver, name):
    """Click the button with this name, once it is shown and enabled."""

    def try_to_click():
        for button in driver.find_elements("xpath", f"//button[normalize-space()='{name}']"):
            if button.is_displayed() and button.is_enabled():
                button.click()
                return True
        return False

    wait_until(driver, try_to_click)


def test_the_sandbox_follows_a_drag(driver, app):
    from selenium.webdriver import ActionChains

    driver.get(app)
    wait_until_drawn(driver)
    slider = find(driver, "input[type=range][aria-label='Maximum cost']")
    find(driver, "[data-live=verdict]")
    before = text_of(driver, "[data-live=verdict]")
    address = driver.current_url

    far_right = slider.size["width"] * 0.45
    ActionChains(driver).click_and_hold(slider).move_by_offset(far_right, 0).perform()
    wait_until(driver, lambda: text_of(driver, "[data-live=verdict]") != before)
    assert driver.current_url == address

    ActionChains(driver).release().perform()
    wait_until(driver, lambda: driver.current_url != address)
    wait_until_drawn(driver)
    assert text_of(driver, "[data-live=verdict]") != before


def test_the_maps_first_view_holds_every_path(driver, app):
    driver.get(f"{app}/map")
    wait_until_drawn(driver)
    driver.switch_to.frame(find(driver, "iframe"))
    find(driver, "path.route")
    wait_until(driver, lambda: set(driver.execute_script(PATHS_IN_VIEW)) == {True})


def test_the_lessons_next_step_draws_its_picture(driver, app):
    driver.get(f"{app}/lesson?step=2")
    wait_until_drawn(driver)
    before = text_of(driver)
    click(driver, "Next")
    wait_until(driver, lambda: "step=3" in driver.current_url)
    wait_until_drawn(driver)
    assert text_of(driver) != before
    wait_until(driver, lambda: find(driver, ".road-picture svg").size["height"] > 100)


def test_a_phone_plays_a_round(driver, app):
    driver.get(f"{app}/classroom")
    wait_until_drawn(driver)
    click(driver, "Open a room")
    wait_for_text(driver, "The app answers at this address")
    address = re.search(r"http://\S+/play\?room=[A-Z]{5}", text_of(driver))[0]
    projector = driver.current_window_handle

    driver.switch_to.new_window("window")
    phone = driver.current_window_handle
    driver.set_window_size(500, 850)
    driver.get(address)
    driver.switch_to.window(projector)
    wait_for_text(driver, "1 student here")
    click(driver, "Start")

    driver.switch_to.window(phone)
    click(driver, "Sunset Blvd")
    wait_for_text(driver, "Saved")
    driver.switch_to.window(projector)
    click(driver, "Close the round")
    driver.switch_to.window(phone)
    wait_for_text(driver, "You took Sunset Blvd")
    driver.close()
    driver.switch_to.window(projector)
