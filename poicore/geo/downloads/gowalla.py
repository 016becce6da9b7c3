"""Install the real Los Angeles check-ins from SNAP's Gowalla data, which we may not ship.

Only positions and counts are kept: no users and no times.
"""

import gzip
import http.client
import io
import os
import tempfile
import urllib.error
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from poicore.errors import InputError
from poicore.files.limits import MAX_ROWS
from poicore.files.locations import cache_folder
from poicore.files.raw_bytes import GZIP_ERRORS, GZIP_MAGIC, read_file
from poicore.geo.downloads.certificates import opener
from poicore.geo.geometry import Places, inside
from poicore.geo.los_angeles import PAPER_BOX
from poicore.geo.readers.formats.snap import is_check_in
from poicore.geo.readers.pois import read_pois

URL = "https://snap.stanford.edu/data/loc-gowalla_totalCheckins.txt.gz"
CREDIT = "Gowalla check-ins: Cho, Myers and Leskovec (KDD 2011), from SNAP"
# The paper's box with a margin, so that the map does not end where the boulevards do.
AREA = (34.04028, -118.42500, 34.11972, -118.22111)
_CHUNK = 1 << 20

OnBytesRead = Callable[[int, int | None], None]  # bytes read, and the total if known


def cache_file() -> Path:
    return cache_folder() / "gowalla-la-v1.csv"


def installed() -> Places | None:
    if not cache_file().exists():
        return None
    try:
        table = read_pois(read_file(cache_file()))
    except InputError:
        table = None
    if table is None or table.skipped:
        raise InputError("the installed Gowalla check-ins are damaged: install them again")
    return table.places


def in_paper_box(places: Places) -> float:
    return float(places.weights[inside(places.points, PAPER_BOX)].sum())


def download(progress: OnBytesRead) -> tuple[Places, int]:
    """Stream SNAP's file and install it. Returns the places and how many rows were unusable."""
    with _scratch_folder():
        pass  # before the long download, not after it
    try:
        with opener().open(URL, timeout=30) as response:
            length = response.headers.get("Content-Length", "")
            source = _Counted(response, int(length) if length.isdigit() else None, progress)
            places, skipped = _scan(gzip.GzipFile(fileobj=source))
    except urllib.error.HTTPError as error:
        error.close()
        raise InputError(f"the server refused the download (HTTP {error.code})") from None
    except (*GZIP_ERRORS, http.client.IncompleteRead):
        raise InputError("the download was cut short or is not the Gowalla file") from None
    except (OSError, http.client.HTTPException) as error:
        raise InputError(f"the download failed: {getattr(error, 'reason', error)}") from None
    return _store(places), skipped


def install_file(path: Path, progress: OnBytesRead) -> tuple[Places, int]:
    """Install from SNAP's file, of any size, or from a table of places."""
    try:
        with path.open("rb") as file:
            packed = file.peek(2).startswith(GZIP_MAGIC)
            source = _Counted(file, path.stat().st_size, progress)
            stream: Any = gzip.GzipFile(fileobj=source) if packed else source
            head = stream.read(4096)
            if is_check_in(head.partition(b"\n")[0].decode("latin-1").split("\t")):
                places, skipped = _scan(stream, head)
                return _store(places), skipped
    except GZIP_ERRORS:
        raise InputError("the gzip file is damaged or cut short") from None
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    table = read_pois(read_file(path))
    return _store(table.places), table.skipped


class _Counted(io.BytesIO):
    """A stream that reports how far it has been read."""

    def __init__(self, source: IO[bytes], total: int | None, progress: OnBytesRead) -> None:
        self.source, self.total, self.progress = source, total, progress
        self.done = self.reported = 0

    def read(self, size: int | None = -1) -> bytes:
        data = self.source.read(_CHUNK if size is None or size < 0 else size)
        self.done += len(data)
        if not data and self.total and self.done < self.total:
            raise EOFError
        if not data or self.done >= self.reported + _CHUNK:
            self.reported = self.done
            self.progress(self.done, self.total)
        return data


def _lines(stream: Any, tail: bytes) -> Iterator[bytes]:
    while chunk := stream.read(_CHUNK):
        *lines, tail = (tail + chunk).split(b"\n")
        if len(tail) > _CHUNK:
            raise InputError("this is not the Gowalla file: a line is far too long")
        yield from lines
    yield from tail.split(b"\n")


def _scan(stream: Any, head: bytes = b"") -> tuple[Places, int]:
    counts, skipped = Counter[tuple[float, float]](), 0
    south, west, north, east = AREA
    for line in _lines(stream, head):
        cells = line.split(b"\t")
        try:
            latitude, longitude = float(cells[2]), float(cells[3])
        except (ValueError, IndexError):
            skipped += bool(line.strip())
            continue
        if south <= latitude <= north and west <= longitude <= east:
            counts[latitude, longitude] += 1
            if len(counts) > MAX_ROWS:
                raise InputError(f"more than the limit of {MAX_ROWS:,} places")
    return Places(
        np.array(list(counts)).reshape(-1, 2), np.array(list(counts.values()), float)
    ), skipped


def _store(places: Places) -> Places:
    """Keep Los Angeles, one row a position, and replace the cache in one step."""
    local = inside(places.points, AREA)
    if not local.any():
        raise InputError("the file has no check-ins in central Los Angeles")
    points, position = np.unique(places.points[local], axis=0, return_inverse=True)
    weights = np.bincount(position.ravel(), places.weights[local]).astype(float)
    rows = np.column_stack([points, weights]).tolist()
    with _scratch_folder() as folder:
        with (folder / "new").open("w", encoding="ascii") as file:
            file.write("lat,lon,checkins\n")
            file.writelines(f"{north!r},{east!r},{count:.15g}\n" for north, east, count in rows)
            file.flush()
            os.fsync(file.fileno())
        (folder / "new").replace(cache_file())
    return Places(points, weights)


@contextmanager
def _scratch_folder() -> Iterator[Path]:
    try:
        cache_folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache_folder()) as folder:
            yield Path(folder)
    except OSError as error:
        raise InputError(
            f"cannot write the cache ({error.strerror}): set POICORE_CACHE to a writable folder"
        ) from None
