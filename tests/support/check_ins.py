"""A small Gowalla file, a stand-in for the server that has it, and the job that downloads it."""

import gzip
import threading

import pytest

from poicore.geo.downloads import gowalla, gowalla_job
from tests.support.servers import stand_in

ROW_TEMPLATE = b"7\t2010-10-19T23:55:27Z\t%b\t%b\t22847\n"
# Four check-ins at two places in Los Angeles, many in Austin, and one row that is unusable.
CHECK_INS = (
    ROW_TEMPLATE % (b"34.098", b"-118.33") * 3
    + ROW_TEMPLATE % (b"30.23", b"-97.79") * 500
    + b"broken\n"
    + ROW_TEMPLATE % (b"34.069", b"-118.32")
)
GZIPPED_CHECK_INS = gzip.compress(CHECK_INS)


@pytest.fixture
def snap_reply(monkeypatch):
    """Put a stand-in in the place of SNAP's server, and give its answer for the test to change."""
    with stand_in(body=GZIPPED_CHECK_INS, length=len(GZIPPED_CHECK_INS)) as answer:
        monkeypatch.setattr(gowalla, "URL", answer["url"])
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield answer


@pytest.fixture
def download_job(monkeypatch):
    """Give the server a download job that has not yet run."""
    monkeypatch.setattr(gowalla_job, "job", gowalla_job.DownloadJob())
    return gowalla_job.job


def finish():
    """Wait until any download that is running has ended."""
    for thread in threading.enumerate():
        if thread.name == "gowalla":
            thread.join()
