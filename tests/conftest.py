"""The flags --exhaustive and --install, and the fixtures that any test may use."""

import importlib.util
import os

import pytest

from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.teacher import open_room
from tests.support.browser import chromium, chromium_path, wait_until_drawn
from tests.support.locations import ROOT
from tests.support.rooms import GAME
from tests.support.servers import serve

# These hold fixtures for tests in several folders.
pytest_plugins = [
    "tests.support.check_ins",
    "tests.support.http_client",
    "tests.support.overpass_replies",
    "tests.support.pages",
]

IN_CI = bool(os.environ.get("CI"))


def need(present, reason):
    """Skip for want of something, except in CI, which must have installed it."""
    if not present:
        (pytest.fail if IN_CI else pytest.skip)(reason)


def pytest_addoption(parser):
    parser.addoption("--exhaustive", action="store_true", help="run every case, not a sample")
    parser.addoption(
        "--install", action="store_true", help="also test installs into clean environments"
    )


def pytest_collection_modifyitems(config, items):
    for flag in ("exhaustive", "install"):
        if not config.getoption(flag):
            config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker(flag)])
            items[:] = [item for item in items if not item.get_closest_marker(flag)]


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """No test sees or touches the user's own cache or rooms."""
    monkeypatch.setenv("POICORE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("POICORE_DATA", str(tmp_path / "data"))
    monkeypatch.setattr(
        "poicore.ui.server_load.FEW_VISITORS", 1000
    )  # each test's page is a new visitor
    return tmp_path / "cache"


@pytest.fixture(scope="session")
def shared():
    """The folder of third-party data. If it is there, a file that it lacks fails its test."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the third-party data, which is not ours to ship, is not in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def browser():
    need(importlib.util.find_spec("playwright"), "Playwright is not installed")
    need(chromium_path(), "Chromium is not on the PATH, and CHROMIUM is not set")
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server(browser):
    with serve() as running:
        yield running
        log = running.log.read_text()
    assert not any(word in log for word in ("Warning", "WARNING", "Traceback", "deprecated")), log


@pytest.fixture(scope="session")
def profile(browser):
    """One browser profile for most pages, so that Streamlit's scripts are compiled once."""
    return browser.new_context()


@pytest.fixture
def visit(browser, profile):
    """Open a page; any script error in it fails the test. `alone` gives it a profile of its own."""
    errors = []
    opened = []

    def open_page(url, width=1366, height=768, alone=False, dashboard=True, **media):
        context = browser.new_context() if alone else profile
        page = context.new_page()
        opened.append(context if alone else page)
        page.set_default_timeout(60_000)
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(**{"reduced_motion": "reduce", **media})
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.goto(url)
        if dashboard:
            wait_until_drawn(page)
        return page

    yield open_page
    for each in opened:
        each.close()
    # Plotly rejects a promise with no reason when Pause interrupts its animation.
    assert [error for error in errors if error != "undefined"] == []


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / FILE_NAME)


@pytest.fixture
def teacher(store):
    return open_room(store, GAME, "The class game")
