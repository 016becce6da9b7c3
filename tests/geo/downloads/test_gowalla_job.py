"""The Gowalla download as one job for the whole server."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest

from poicore.errors import InputError
from poicore.geo.downloads import gowalla, gowalla_job
from poicore.ui.server import startup
from tests.support.check_ins import finish
from tests.support.locations import ROOT
from tests.support.pages import markdown_of, open_page


def test_the_download_runs_once_whatever_is_clicked(snap_reply, download_job):
    snap_reply["gate"].clear()
    app = open_page("map")
    app.button("download_gowalla").click().run()
    other_visitor = open_page("map")
    assert other_visitor.get("progress")
    assert not any(button.key == "download_gowalla" for button in other_visitor.button)
    download_job.start()
    app.switch_page(str(ROOT / "pages/lesson.py")).run()
    snap_reply["gate"].set()
    finish()
    assert len(snap_reply["requests"]) == 1
    assert gowalla.load_installed().total == 4


def test_an_unwritable_cache_is_found_before_the_download(snap_reply, cache):
    cache.write_text("a file where the folder should be")
    with pytest.raises(InputError, match="cannot write the cache"):
        gowalla.download(print)
    assert snap_reply["requests"] == []


def test_a_host_can_fetch_at_start_up(snap_reply, download_job, monkeypatch):
    def start_up():
        with ThreadPoolExecutor() as pool:  # Playwright may have this thread's event loop
            pool.submit(asyncio.run, startup.lifespan(None).__aenter__()).result()

    start_up()
    assert download_job.status == gowalla_job.Status()
    monkeypatch.setenv(gowalla_job.FETCH_AT_START_VARIABLE, "1")
    start_up()
    finish()
    download_job.status = gowalla_job.Status()
    assert "Real PoIs" in markdown_of(open_page("map"))
    assert len(snap_reply["requests"]) == 1
