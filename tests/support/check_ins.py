import gzip
import threading

import pytest

from poicore.geo.downloads import gowalla, gowalla_job
from tests.support.harness import stand_in

ROW = b"7\t2010-10-19T23:55:27Z\t%b\t%b\t22847\n"
CHECK_INS = (
    ROW % (b"34.098", b"-118.33") * 3
    + ROW % (b"30.23", b"-97.79") * 500
    + b"broken\n"
    + ROW % (b"34.069", b"-118.32")
)
PACKED = gzip.compress(CHECK_INS)


@pytest.fixture
def snap_reply(monkeypatch):
    """What the stand-in for SNAP answers."""
    with stand_in(body=PACKED, length=len(PACKED)) as answer:
        monkeypatch.setattr(gowalla, "URL", answer["url"])
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield answer


@pytest.fixture
def download_job(monkeypatch):
    monkeypatch.setattr(gowalla_job, "job", gowalla_job.DownloadJob())
    return gowalla_job.job


def finish():
    for thread in threading.enumerate():
        if thread.name == "gowalla":
            thread.join()
