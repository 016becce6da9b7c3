"""Installing the Gowalla check-ins, from SNAP's server or from a file, and reading them back."""

import gzip
import tracemalloc

import pytest

from poicore.cli import main
from poicore.errors import InputError
from poicore.geo.downloads import gowalla
from tests.support.check_ins import CHECK_INS, GZIPPED_CHECK_INS
from tests.support.pages import open_page


def test_a_download_keeps_only_places_and_counts_in_los_angeles(snap_reply):
    progress = []
    _, skipped = gowalla.download(lambda done, total: progress.append((done, total)))
    cache_text = gowalla.cache_file().read_text()
    assert cache_text == "lat,lon,checkins\n34.069,-118.32,1\n34.098,-118.33,3\n"
    assert skipped == 1
    assert progress[-1] == (len(GZIPPED_CHECK_INS), len(GZIPPED_CHECK_INS))


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"status": 403}, "refused the download (HTTP 403)"),
        ({"body": GZIPPED_CHECK_INS[:-20]}, "cut short"),
        ({"body": GZIPPED_CHECK_INS[:-20], "length": None}, "cut short"),
        ({"length": len(GZIPPED_CHECK_INS) + 50}, "cut short"),
        ({"body": b"<html>Sign in</html>", "length": None}, "not the Gowalla file"),
    ],
)
def test_a_failed_download_leaves_the_cache_as_it_was(snap_reply, cache, capsys, fault, cause):
    assert main(["gowalla"]) == 0
    snap_reply["set"](fault)
    assert main(["gowalla"]) == 2
    assert cause in capsys.readouterr().err
    assert gowalla.load_installed().total == 4
    assert list(cache.iterdir()) == [gowalla.cache_file()]


def test_a_refused_connection(snap_reply):
    snap_reply["server"].shutdown()
    snap_reply["server"].server_close()
    with pytest.raises(InputError, match="download failed"):
        gowalla.download(print)
    assert gowalla.load_installed() is None


@pytest.mark.parametrize(
    "data",
    [
        CHECK_INS,
        GZIPPED_CHECK_INS,
        b"place_id,lat,lon,checkins\n1,34.098,-118.33,3\n2,34.069,-118.32,1\n3,30.2,-97.7,9",
    ],
)
def test_installing_from_a_file(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    assert main(["gowalla", str(tmp_path / "file")]) == 0
    assert gowalla.load_installed().weights.tolist() == [1, 3]


@pytest.mark.exhaustive
def test_a_large_file_is_streamed(tmp_path):
    data = CHECK_INS * 1000
    (tmp_path / "file").write_bytes(gzip.compress(data, 1))
    tracemalloc.start()
    places, _ = gowalla.install_file(tmp_path / "file", lambda done, total: None)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert places.total == 4000
    assert peak < len(data) / 2


def test_the_real_table(shared, capsys):
    assert main(["gowalla", str(shared / "gowalla" / "la_places.csv")]) == 0
    assert "holds 18,888, of which 17,417 are within 300 m" in capsys.readouterr().out
    app = open_page("map")
    app.main.radio[0].set_value("These check-ins").run()
    app.slider("reach").set_value(100).run()
    assert 5000 < sum(path.pois for path in app.session_state.visit.draft.scenario.paths) < 17_000


@pytest.mark.parametrize(
    "data",
    [
        b"lat,lon,checkins\r\n34.069,-118.32,1.125\r\n34.098,-118.33,3\r\n",
        b"Longitude;Latitude;Count\n-118.32;34.069;1.125\n-118.33;34.098;3",
    ],
    ids=["as written on Windows", "edited"],
)
def test_a_cache_is_read_back(cache, data):
    cache.mkdir()
    gowalla.cache_file().write_bytes(data)
    places = gowalla.load_installed()
    assert places.points.tolist() == [[34.069, -118.32], [34.098, -118.33]]
    assert places.weights.tolist() == [1.125, 3]


def test_a_damaged_cache_is_reported(cache):
    cache.mkdir()
    gowalla.cache_file().write_text("nonsense")
    assert "install them again" in open_page("map").warning[0].value
