"""What the sandbox costs the server: one visitor against a bare app, then thirty on half a core."""

import asyncio
import json
import random
import time
from contextlib import closing
from functools import partial

import numpy as np
import psutil

from tests.benchmark.browser import BARE
from tests.benchmark.client import Connection, bare_app, cpu_seconds, throttled, visitor
from tests.benchmark.table import Row, ratio_row
from tests.support.servers import BUSY, patched, serve

VISITORS = 30
DRAGS = 20  # by each
PAUSE = 3  # seconds from one release to the next
DRAG = 0.6  # seconds from taking hold of a slider to its release
ASK_AGAIN = 0.4  # seconds, as in browser/live.js
SLIDERS = ("cheapest_weight", "paths", "max_cost", "top_weight", "drivers", "share0")
# The stops of the maximum cost to try, and the target as a multiple of the bare app's time.
COSTS = {
    "costs to 100": ([0, 5, 10, 25, 75, 100], 2),
    "costs above 100": ([150, 200, 300, 400, 500], 3),
}
SEEDS = range(132, 182)  # each makes every game new, so that no earlier round's cache helps
# Each makes a game near Los Angeles whose frames nobody has asked for yet.
TOURIST_SHARES = [15.05 + step / 10 for step in range(60)]


def edit(client, key, value):
    """The widget state with which a browser would send its next edit."""
    controls = client.data("controls")
    edits = {"visit": controls["visit"], "list": [[controls["applied"] + 1, key, value]]}
    return {"controls": {"edits": edits}}


async def frames(connection, client, key):
    """Ask for a slider's frames, as browser/live.js does. Returns whether they came."""
    page = client.drawn_page
    fields = {"visit": page["visit"], "page": page["page"], "slider": key}
    status, _ = await connection.request("POST", "/api/frames", json.dumps(fields))
    return status == 200


async def keep_asking(server, client, key):
    with closing(Connection(server)) as connection:
        while not await frames(connection, client, key):
            await asyncio.sleep(ASK_AGAIN)


async def mean_cpu_ms(server, action, arguments):
    """The server's milliseconds of CPU for `action`, on average over these arguments."""
    before = cpu_seconds(server)
    for argument in arguments:
        await action(argument)
    return 1e3 * (cpu_seconds(server) - before) / len(arguments)


async def move_slider(client, cost):
    await client.run(**edit(client, "max_cost", cost))


async def move_costs(ours, busy, bare, costs):
    """Milliseconds of CPU a move: with frames precomputed, with none, and in the bare app."""
    turns = []
    async with visitor(ours) as first, visitor(busy) as second, visitor(bare) as third:
        for seed in SEEDS:
            for client in (first, second):
                await client.run(**edit(client, "seed", seed))
            precomputed_ms = await mean_cpu_ms(ours, partial(move_slider, first), costs)
            busy_ms = await mean_cpu_ms(busy, partial(move_slider, second), costs)
            bare_ms = await mean_cpu_ms(bare, lambda cost: third.run(cost=cost), costs)
            turns.append([precomputed_ms, busy_ms, bare_ms])
    return np.mean(turns, axis=0)


async def whole_drag_costs(ours, bare):
    """Milliseconds of CPU for a drag's frames and release, by slider; and for a bare move."""
    rng = random.Random(0)
    bare_costs = COSTS["costs to 100"][0]
    drags_ms = {key: [] for key in SLIDERS}
    bare_ms = []
    async with visitor(ours) as client, visitor(bare) as bare_client:
        connection = Connection(ours)  # a browser keeps its connection from drag to drag

        async def drag(key):
            while not await frames(connection, client, key):
                await asyncio.sleep(ASK_AGAIN)
            await client.run(**edit(client, key, rng.choice(stops_of(client, key))))

        for share in TOURIST_SHARES:
            for key in SLIDERS:
                await client.run(**edit(client, "reset", True))
                await client.run(**edit(client, "share1", share))
                drags_ms[key].append(await mean_cpu_ms(ours, drag, [key]))
            moving = mean_cpu_ms(bare, lambda cost: bare_client.run(cost=cost), bare_costs)
            bare_ms.append(await moving)
        connection.close()
    return {key: np.mean(times) for key, times in drags_ms.items()}, np.mean(bare_ms)


def stops_of(client, key):
    """The stops to which a slider could be moved."""
    controls = client.data("controls")["controls"]
    nested = (inner for control in controls for inner in control.get("controls", [control]))
    slider = next(control for control in nested if control["key"] == key)
    return [stop for stop in slider["stops"] if stop != slider["value"]]


async def student(server, seed, waits, followed):
    """Drag random sliders. Notes each wait, and if frames came in time; returns the errors."""
    rng = random.Random(seed)
    await asyncio.sleep(rng.uniform(0, PAUSE))
    async with visitor(server) as client:
        began = time.perf_counter()
        for drag in range(1, DRAGS + 1):
            due = began + drag * PAUSE
            key = rng.choice(SLIDERS)
            await asyncio.sleep(due - DRAG - time.perf_counter())
            asking = asyncio.create_task(keep_asking(server, client, key))
            await asyncio.sleep(due - time.perf_counter())
            followed.append(asking.done())
            asking.cancel()
            serial = client.data("controls")["applied"] + 1
            await client.send(**edit(client, key, rng.choice(stops_of(client, key))))
            # The last element of the page, so all of the result has come before it.
            await client.until(lambda serial=serial: client.drawn_page["applied"] == serial)
            waits.append(time.perf_counter() - due)
        return client.errors


async def lecture(server):
    """The errors, the waits, the share of drags followed, and the server's peak megabytes."""
    waits = []
    followed = []
    memory = []
    async with visitor(server):  # the teacher has opened the page
        pass
    everyone = asyncio.gather(*(student(server, n, waits, followed) for n in range(VISITORS)))
    while not everyone.done():
        memory.append(psutil.Process(server.pid).memory_info().rss / 1e6)
        await asyncio.sleep(0.2)
    return sum(everyone.result()), waits, np.mean(followed), max(memory)


def stolen_seconds():
    """CPU that a virtual machine wanted and its host withheld. Only Linux tells."""
    return getattr(psutil.cpu_times(), "steal", 0)


def move_rows():
    with (
        bare_app(BARE.format(charts=3)) as app,
        serve() as ours,
        serve(patched(BUSY)) as busy,
        serve(*app) as bare,
    ):
        for label, (costs, limit) in COSTS.items():
            precomputed_ms, busy_ms, bare_ms = asyncio.run(move_costs(ours, busy, bare, costs))
            what = f"server CPU for a committed move, {label}"
            yield ratio_row(f"{what}, precomputed", precomputed_ms, bare_ms, limit)
            yield ratio_row(f"{what}, not precomputed", busy_ms, bare_ms, limit)
        drags_ms, bare_ms = asyncio.run(whole_drag_costs(ours, bare))
    mean_ms = np.mean(list(drags_ms.values()))
    yield ratio_row("server CPU for a whole drag, mean of six sliders", mean_ms, bare_ms, limit=3.5)
    ratios = ", ".join(f"`{key}` {ms / bare_ms:.1f}×" for key, ms in drags_ms.items())
    yield Row("the same, for each slider", "none", ratios, None)


def lecture_row():
    stolen_before = stolen_seconds()
    with serve() as server, throttled(server, 0.5):
        errors, waits, followed, memory = asyncio.run(lecture(server))
    p95 = np.percentile(waits, 95)
    return Row(
        f"{VISITORS} visitors, a drag every {PAUSE} s, half a core",
        "no errors, p95 ≤ 2 s, two thirds followed",
        f"{errors} errors, p95 {p95:.2f} s, {memory:.0f} MB; "
        f"frames for {100 * followed:.0f} drags in 100; "
        f"{stolen_seconds() - stolen_before:.0f} s of CPU stolen by the host",
        not errors and p95 <= 2 and followed >= 2 / 3,
    )


def measure():
    yield from move_rows()
    yield lecture_row()
