"""Installing the check-ins, from a file and from a server on loopback."""

import asyncio
import gzip
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from poicore.cli import main
from poicore.errors import InputError
from poicore.geo.downloads import gowalla, gowalla_job
from poicore.ui.server import startup
from tests.harness import ROOT, stand_in
from tests.test_pages import open_page, words

ROW = b"7\t2010-10-19T23:55:27Z\t%b\t%b\t22847\n"
CHECK_INS = (
    ROW % (b"34.098", b"-118.33") * 3
    + ROW % (b"30.23", b"-97.79") * 500
    + b"broken\n"
    + ROW % (b"34.069", b"-118.32")
)
PACKED = gzip.compress(CHECK_INS)


@pytest.fixture
def reply(monkeypatch):
    """What the stand-in for SNAP answers."""
    with stand_in(body=PACKED, length=len(PACKED)) as answer:
        monkeypatch.setattr(gowalla, "URL", answer["url"])
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield answer


def test_a_download_keeps_only_places_and_counts_in_los_angeles(reply):
    seen = []
    _, skipped = gowalla.download(lambda done, total: seen.append((done, total)))
    assert (
        gowalla.cache_file().read_text() == "lat,lon,checkins\n34.069,-118.32,1\n34.098,-118.33,3\n"
    )
    assert (skipped, seen[-1]) == (1, (len(PACKED), len(PACKED)))


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"status": 403}, "refused the download (HTTP 403)"),
        ({"body": PACKED[:-20]}, "cut short"),
        ({"body": PACKED[:-20], "length": None}, "cut short"),
        ({"length": len(PACKED) + 50}, "cut short"),
        ({"body": b"<html>Sign in</html>", "length": None}, "not the Gowalla file"),
    ],
)
def test_a_failed_download_leaves_the_cache_as_it_was(reply, cache, capsys, fault, cause):
    assert main(["gowalla"]) == 0
    reply["set"](fault)
    assert main(["gowalla"]) == 2
    assert cause in capsys.readouterr().err
    assert gowalla.installed().total == 4
    assert list(cache.iterdir()) == [gowalla.cache_file()]


def test_a_refused_connection(reply):
    reply["server"].shutdown()
    reply["server"].server_close()
    with pytest.raises(InputError, match="download failed"):
        gowalla.download(print)
    assert gowalla.installed() is None


@pytest.mark.parametrize(
    "data",
    [
        CHECK_INS,
        PACKED,
        b"place_id,lat,lon,checkins\n1,34.098,-118.33,3\n2,34.069,-118.32,1\n3,30.2,-97.7,9",
    ],
)
def test_installing_from_a_file(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    assert main(["gowalla", str(tmp_path / "file")]) == 0
    assert gowalla.installed().weights.tolist() == [1, 3]


@pytest.mark.exhaustive
def test_a_large_file_is_streamed(tmp_path):
    data = CHECK_INS * 1000
    (tmp_path / "file").write_bytes(gzip.compress(data, 1))
    tracemalloc.start()
    places, _ = gowalla.install_file(tmp_path / "file", lambda done, total: None)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert places.total == 4000 and peak < len(data) / 2


@pytest.fixture
def job(monkeypatch):
    monkeypatch.setattr(gowalla_job, "job", gowalla_job.Download())
    return gowalla_job.job


def finish():
    for thread in threading.enumerate():
        if thread.name == "gowalla":
            thread.join()


def test_the_download_runs_once_whatever_is_clicked(reply, job):
    reply["gate"].clear()
    app = open_page("map")
    app.button("download_gowalla").click().run()
    other = open_page("map")
    assert other.get("progress") and not any(b.key == "download_gowalla" for b in other.button)
    job.start()
    app.switch_page(str(ROOT / "pages/lesson.py")).run()
    reply["gate"].set()
    finish()
    assert (len(reply["requests"]), gowalla.installed().total) == (1, 4)


def test_an_unwritable_cache_is_found_before_the_download(reply, cache):
    cache.write_text("a file where the folder should be")
    with pytest.raises(InputError, match="cannot write the cache"):
        gowalla.download(print)
    assert reply["requests"] == []


def test_a_host_can_fetch_at_start_up(reply, job, monkeypatch):
    def start_up():
        with ThreadPoolExecutor() as pool:  # Playwright may have this thread's event loop
            pool.submit(asyncio.run, startup.lifespan(None).__aenter__()).result()

    start_up()
    assert job.status == gowalla_job.Status()
    monkeypatch.setenv(gowalla_job.AT_START, "1")
    start_up()
    finish()
    job.status = gowalla_job.Status()
    assert "Real PoIs" in words(open_page("map")) and len(reply["requests"]) == 1


def test_the_button_installs_the_check_ins_and_they_can_drive_the_game(reply, job):
    app = open_page("map")
    assert "Illustrative positions" in words(app)
    reply["set"](status=503)
    app.button("download_gowalla").click().run()
    finish()
    job.start()
    assert "HTTP 503" in app.run().error[0].value and app.button("download_gowalla").disabled
    assert len(reply["requests"]) == 1
    reply["set"](status=200)
    job.status = replace(job.status, not_before=0)
    app.run().button("download_gowalla").click().run()
    finish()
    assert "Real PoIs" in words(app.run())
    app.main.radio[0].set_value("These check-ins").run()
    assert app.session_state.visit.draft.scenario.paths[0].pois == 3
    app.main.radio[0].set_value("The paper's counts").run()
    assert app.session_state.visit.draft.scenario.paths[0].pois == 3875


def test_the_real_table(shared, capsys):
    assert main(["gowalla", str(shared / "gowalla" / "la_places.csv")]) == 0
    assert "holds 18,888, of which 17,417 are within 300 m" in capsys.readouterr().out
    app = open_page("map")
    app.main.radio[0].set_value("These check-ins").run()
    app.slider("reach").set_value(100).run()
    assert 5000 < sum(path.pois for path in app.session_state.visit.draft.scenario.paths) < 17_000


def test_a_damaged_cache_is_reported(cache):
    cache.mkdir()
    gowalla.cache_file().write_text("nonsense")
    assert "install them again" in open_page("map").warning[0].value
