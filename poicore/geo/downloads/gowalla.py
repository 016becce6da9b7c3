"""Install the real Los Angeles check-ins from SNAP's Gowalla data, which we may not ship.

Only positions and counts are kept: no users and no times.

The server and the map page import this, and should not have to load the file readers. So those are
imported only inside the functions that are handed somebody else's file.
"""

import gzip
import http.client
import io
import os
import re
import tempfile
import urllib.error
from array import array
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import numpy as np

from poicore.errors import InputError
from poicore.files.folders import cache_folder
from poicore.files.limits import MAX_ROWS, MAX_UPLOAD
from poicore.files.raw_bytes import GZIP_ERRORS, GZIP_MAGIC, read_file
from poicore.geo.downloads.certificates import build_opener
from poicore.geo.geometry import Places, inside
from poicore.geo.los_angeles import PAPER_BOX

URL = "https://snap.stanford.edu/data/loc-gowalla_totalCheckins.txt.gz"
CREDIT = "Gowalla check-ins: Cho, Myers and Leskovec (KDD 2011), from SNAP"
# The paper's box with a margin, so that the map does not end where the boulevards do.
AREA = (34.04028, -118.42500, 34.11972, -118.22111)
TIMEOUT = 30  # seconds for which the server may be silent
_CHUNK_BYTES = 1 << 20
_HEAD_BYTES = 4096  # by which a file is judged to be SNAP's

_CACHE_HEADER = "lat,lon,checkins"
# A row as `_store` writes it for a place in AREA.
_CACHE_ROW = re.compile(rb"(34\.\d{1,20}),(-118\.\d{1,20}),(\d{1,6}(?:\.\d{1,20})?(?:e-\d+)?)\r?\n")

OnBytesRead = Callable[[int, int | None], None]  # takes the bytes read, and the total if known


def cache_file() -> Path:
    """Return where the installed check-ins are kept, whether or not they are there."""
    return cache_folder() / "gowalla-la-v1.csv"


def load_installed() -> Places | None:
    """Return the installed check-ins, or None if there are none. Raises InputError if damaged."""
    if not cache_file().exists():
        return None
    try:
        data = read_file(cache_file())
        places = _parse_cache_as_written(data) or _parse_edited_cache(data)
    except InputError:
        places = None
    if places is None:
        raise InputError("the installed Gowalla check-ins are damaged: install them again")
    return places


def _parse_cache_as_written(data: bytes) -> Places | None:
    """Return the places in a cache that is just as `_store` writes it, and None for any other."""
    lines = io.BytesIO(data)
    if len(data) > MAX_UPLOAD or lines.readline().rstrip() != _CACHE_HEADER.encode():
        return None
    values = array("d")
    for line in lines:
        row = _CACHE_ROW.fullmatch(line)
        if not row:
            return None
        values.extend(map(float, row.groups()))
    rows = np.frombuffer(values).reshape(-1, 3)
    if not 0 < len(rows) <= MAX_ROWS:
        return None
    return Places(points=rows[:, :2], weights=rows[:, 2])


def _parse_edited_cache(data: bytes) -> Places | None:
    """Return the places in a cache of any format, or None if any of its rows is unusable."""
    from poicore.geo.readers import read_pois

    poi_file = read_pois(data)
    return None if poi_file.skipped else poi_file.places


def count_in_paper_box(places: Places) -> float:
    """Return how many of the check-ins at these places lie in the box that the paper studies."""
    return float(places.weights[inside(places.points, PAPER_BOX)].sum())


def download(progress: OnBytesRead) -> tuple[Places, int]:
    """Stream SNAP's file and install it. Returns the places and how many rows were unusable."""
    with _scratch_folder():
        pass  # finds an unwritable cache before the long download, not after it
    try:
        with build_opener().open(URL, timeout=TIMEOUT) as response:
            length = response.headers.get("Content-Length", "")
            total = int(length) if length.isdigit() else None
            packed = _ProgressStream(response, total, progress)
            places, skipped = _count_check_ins(gzip.GzipFile(fileobj=packed))
    except urllib.error.HTTPError as error:
        error.close()
        raise InputError(f"the server refused the download (HTTP {error.code})") from None
    except (*GZIP_ERRORS, http.client.IncompleteRead):
        raise InputError("the download was cut short or is not the Gowalla file") from None
    except (OSError, http.client.HTTPException) as error:
        raise InputError(f"the download failed: {getattr(error, 'reason', error)}") from None
    return _store(places), skipped


def install_file(path: Path, progress: OnBytesRead) -> tuple[Places, int]:
    """Install from a copy of SNAP's file, of any size, or from any file of PoIs.

    Returns the places and how many rows were unusable.
    """
    from poicore.geo.readers import read_pois
    from poicore.geo.readers.formats import snap

    try:
        with path.open("rb") as file:
            is_gzip = file.peek(len(GZIP_MAGIC)).startswith(GZIP_MAGIC)
            stream: io.BufferedIOBase = _ProgressStream(file, path.stat().st_size, progress)
            if is_gzip:
                stream = gzip.GzipFile(fileobj=stream)
            head = stream.read(_HEAD_BYTES)
            first_line, _, _ = head.partition(b"\n")
            if snap.is_check_in(first_line.decode("latin-1").split("\t")):
                places, skipped = _count_check_ins(stream, head)
                return _store(places), skipped
    except GZIP_ERRORS:
        raise InputError("the gzip file is damaged or cut short") from None
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    poi_file = read_pois(read_file(path))
    return _store(poi_file.places), poi_file.skipped


class _ProgressStream(io.BufferedIOBase):
    """A stream that reports how far it has been read. Raises EOFError if it ends before `total`."""

    def __init__(self, source: IO[bytes], total: int | None, progress: OnBytesRead) -> None:
        self._source = source
        self._total = total
        self._progress = progress
        self._bytes_read = 0
        self._bytes_reported = 0

    def read(self, size: int | None = -1) -> bytes:
        if size is None or size < 0:
            size = _CHUNK_BYTES
        data = self._source.read(size)
        self._bytes_read += len(data)
        if not data and self._total and self._bytes_read < self._total:
            raise EOFError
        if not data or self._bytes_read >= self._bytes_reported + _CHUNK_BYTES:
            self._bytes_reported = self._bytes_read
            self._progress(self._bytes_read, self._total)
        return data


def _read_lines(stream: io.BufferedIOBase, head: bytes) -> Iterator[bytes]:
    """Yield the lines of a stream from which `head` has already been read."""
    unfinished = head
    while chunk := stream.read(_CHUNK_BYTES):
        *lines, unfinished = (unfinished + chunk).split(b"\n")
        if len(unfinished) > _CHUNK_BYTES:
            raise InputError("this is not the Gowalla file: a line is far too long")
        yield from lines
    yield from unfinished.split(b"\n")  # several lines, if the head was the whole stream


def _count_check_ins(stream: io.BufferedIOBase, head: bytes = b"") -> tuple[Places, int]:
    """Return the places of SNAP's check-ins in AREA, and how many rows were unusable."""
    south, west, north, east = AREA
    counts: Counter[tuple[float, float]] = Counter()
    skipped = 0
    for line in _read_lines(stream, head):
        cells = line.split(b"\t")  # user, time, latitude, longitude, place
        try:
            latitude = float(cells[2])
            longitude = float(cells[3])
        except (ValueError, IndexError):
            if line.strip():
                skipped += 1
            continue
        if south <= latitude <= north and west <= longitude <= east:
            counts[latitude, longitude] += 1
            if len(counts) > MAX_ROWS:
                raise InputError(f"more than the limit of {MAX_ROWS:,} places")
    points = np.array(list(counts)).reshape(-1, 2)
    weights = np.array(list(counts.values()), dtype=float)
    return Places(points, weights), skipped


def _store(places: Places) -> Places:
    """Replace the cache in one step with the places in AREA, merged by position. Returns them."""
    in_area = inside(places.points, AREA)
    if not in_area.any():
        raise InputError("the file has no check-ins in central Los Angeles")
    points, point_indices = np.unique(places.points[in_area], axis=0, return_inverse=True)
    weights = np.bincount(point_indices.ravel(), weights=places.weights[in_area]).astype(float)
    rows = np.column_stack([points, weights]).tolist()
    with _scratch_folder() as folder:
        new_cache = folder / "new"
        with new_cache.open("w", encoding="ascii") as file:
            file.write(f"{_CACHE_HEADER}\n")
            for latitude, longitude, count in rows:
                file.write(f"{latitude!r},{longitude!r},{count:.15g}\n")
            file.flush()
            os.fsync(file.fileno())
        new_cache.replace(cache_file())
    return Places(points, weights)


@contextmanager
def _scratch_folder() -> Iterator[Path]:
    """Give a temporary folder inside the cache's. A failure to write raises InputError."""
    try:
        cache_folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache_folder()) as folder:
            yield Path(folder)
    except OSError as error:
        raise InputError(
            f"cannot write the cache ({error.strerror}): set POICORE_CACHE to a writable folder"
        ) from None
