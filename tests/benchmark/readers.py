"""Uploads: time and memory against size, and how fast too much is refused."""

import gzip
import tracemalloc
from contextlib import suppress

import numpy as np

from poicore import InputError
from poicore.geo.city import City
from poicore.geo.los_angeles import boulevards
from poicore.geo.readers.pois import read_pois
from tests.benchmark.solver import seconds


def table(rows):
    points = np.random.default_rng(0).uniform((34.05, -118.41), (34.10, -118.24), (rows, 2))
    return b"lat,lon,count\n" + "".join(f"{a:.6f},{b:.6f},3\n" for a, b in points.tolist()).encode()


def load(data):
    with suppress(InputError):
        City.assign(boulevards(), read_pois(data).places, 300)


def peak_megabytes(data):
    tracemalloc.start()
    load(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure():
    load(table(10))
    sizes = table(250_000), table(1_000_000)
    quick, slow = (seconds(load, data, repeat=1) for data in sizes)
    small, large = map(peak_megabytes, sizes)
    measured = f"{quick:.1f} → {slow:.1f} s, {small:.0f} → {large:.0f} MB"
    yield (
        "read and assign 250,000 → 1,000,000 PoIs",
        "linear",
        measured,
        max(slow / quick, large / small) < 5,
    )
    took = max(
        seconds(load, data, repeat=1)
        for data in (table(1_100_000), gzip.compress(b"0" * 200_000_000, 1))
    )
    yield "refuse 1,100,000 rows, or a 200 MB gzip", "quickly", f"{took:.1f} s", took < 3
