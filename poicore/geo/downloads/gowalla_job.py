"""The Gowalla download as one job for the whole server, which no click can stop or repeat."""

import os
import threading
import time
from dataclasses import dataclass, replace

from poicore.errors import InputError
from poicore.geo.downloads import gowalla

FETCH_AT_START_VARIABLE = "POICORE_FETCH_GOWALLA"
COOL_DOWN = 600  # seconds from the end of one attempt to the next


@dataclass(frozen=True)
class Status:
    """How the download stands. It is replaced whole, so any thread can read it without a lock."""

    running: bool = False
    bytes_read: int = 0
    total_bytes: int | None = None  # if the server says
    error: str = ""  # why the last attempt failed, if it did
    not_before: float = 0  # when the next may start, by `time.monotonic`

    @property
    def seconds_to_wait(self) -> float:
        """The seconds left until another attempt may start."""
        return max(self.not_before - time.monotonic(), 0)


class DownloadJob:
    """Runs the download in a thread of its own, and keeps its `status`."""

    def __init__(self) -> None:
        self.status = Status()
        self._lock = threading.Lock()

    def start(self) -> None:
        """Start an attempt, unless one is running or has ended less than COOL_DOWN ago."""
        with self._lock:
            if not self.status.running and not self.status.seconds_to_wait:
                self.status = Status(running=True)
                threading.Thread(target=self._run, name="gowalla", daemon=True).start()

    def _run(self) -> None:
        error = "the download stopped unexpectedly"  # stands if anything but InputError is raised
        try:
            gowalla.download(self._record_progress)
            error = ""
        except InputError as cause:
            error = str(cause)
        finally:
            self.status = Status(error=error, not_before=time.monotonic() + COOL_DOWN)

    def _record_progress(self, done: int, total: int | None) -> None:
        self.status = replace(self.status, bytes_read=done, total_bytes=total)


job = DownloadJob()


def start_if_asked() -> None:
    """Start the download if the environment asks for it and nothing is installed.

    This is for a host whose disk is cleared at each restart.
    """
    setting = os.environ.get(FETCH_AT_START_VARIABLE, "").strip().lower()
    if setting in ("1", "true", "yes", "on") and not gowalla.cache_file().exists():
        job.start()
