import importlib.util
import os

import pytest

from tests import harness

IN_CI = bool(os.environ.get("CI"))


def need(present, reason):
    """Skip for want of something, except in CI, where nothing may be missing."""
    if not present:
        (pytest.fail if IN_CI else pytest.skip)(reason)


def pytest_addoption(parser):
    parser.addoption(
        "--install", action="store_true", help="also test installs into clean environments"
    )


def pytest_runtest_setup(item):
    if item.get_closest_marker("install"):
        need(IN_CI or item.config.getoption("--install"), "slow, and needs PyPI: pass --install")


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """No test sees or touches the user's own cache."""
    monkeypatch.setenv("POICORE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture(scope="session")
def shared():
    folder = harness.ROOT.parent / "shared" / "data"
    need(folder.is_dir(), "the third-party data in ../shared is not here")
    return folder


@pytest.fixture(scope="module")
def browser():
    need(importlib.util.find_spec("playwright"), "Playwright is not installed")
    need(harness.chromium_path(), "Chromium is not on the PATH, and CHROMIUM is not set")
    with harness.chromium() as running:
        yield running
