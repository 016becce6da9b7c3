"""The Gowalla download as one job for the whole server, which no click can stop or repeat."""

import os
import threading
import time
from dataclasses import dataclass, replace

from poicore.errors import InputError
from poicore.geo.downloads import gowalla

AT_START = "POICORE_FETCH_GOWALLA"
COOL_DOWN = 600  # seconds from the end of one attempt to the next


@dataclass(frozen=True)
class Status:
    running: bool = False
    done: int = 0  # bytes
    total: int | None = None
    error: str = ""
    not_before: float = 0

    @property
    def wait(self) -> float:
        return max(self.not_before - time.monotonic(), 0)


class Download:
    def __init__(self) -> None:
        self.status, self._lock = Status(), threading.Lock()

    def start(self) -> None:
        """Does nothing while an attempt is running or cooling down."""
        with self._lock:
            if not self.status.running and not self.status.wait:
                self.status = Status(running=True)
                threading.Thread(target=self._run, name="gowalla", daemon=True).start()

    def _run(self) -> None:
        error = "the download stopped unexpectedly"
        try:
            gowalla.download(self._note)
            error = ""
        except InputError as cause:
            error = str(cause)
        finally:
            self.status = Status(error=error, not_before=time.monotonic() + COOL_DOWN)

    def _note(self, done: int, total: int | None) -> None:
        self.status = replace(self.status, done=done, total=total)


job = Download()


def start_if_asked() -> None:
    """For a host whose disk is cleared at each restart."""
    asked = os.environ.get(AT_START, "").strip().lower() in ("1", "true", "yes", "on")
    if asked and not gowalla.cache_file().exists():
        job.start()
