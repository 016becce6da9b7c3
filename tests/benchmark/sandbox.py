"""What the sandbox costs the server: one visitor against a bare app, then thirty on half a core."""

import asyncio
import json
import random
import time
from contextlib import closing

import numpy as np
import psutil

from tests.benchmark.browser import BARE, row
from tests.benchmark.client import Connection, bare, cpu_seconds, held_to, visitor
from tests.support.harness import BUSY, patched, serve

VISITORS, DRAGS, PAUSE, DRAG = 30, 20, 3, 0.6  # the last two in seconds
ASK_AGAIN = 0.4
SLIDERS = ("paths", "max_cost", "top_weight", "drivers", "share0")
COSTS = {
    "costs to 100": ([c for c in range(5, 105, 5) if c != 50], 2),
    "costs above 100": ([*range(120, 200, 20), *range(200, 501, 50)], 3),
}
SEEDS = range(132, 152)  # each makes every game new, so that no earlier round's cache helps


def edit(client, key, value):
    controls = client.data("controls")
    edits = {"visit": controls["visit"], "list": [[controls["applied"] + 1, key, value]]}
    return {"controls": {"edits": edits}}


async def frames(connection, client, key):
    """Ask for a slider's frames, as browser/live.js does. Returns whether they came."""
    page = client.data("live")
    fields = {"visit": page["visit"], "page": page["page"], "slider": key}
    status, _ = await connection.request("POST", "/api/frames", json.dumps(fields))
    return status == 200


async def keep_asking(server, client, key):
    with closing(Connection(server)) as connection:
        while not await frames(connection, client, key):
            await asyncio.sleep(ASK_AGAIN)


async def spent(server, *runs):
    before = cpu_seconds(server)
    for run in runs:
        await run()
    return 1e3 * (cpu_seconds(server) - before) / len(runs)


async def move_costs(ours, busy, plain, costs):
    """Milliseconds of CPU a move: solved ahead, not solved ahead, and the bare app's. In turns."""
    rounds = []
    async with visitor(ours) as first, visitor(busy) as second, visitor(plain) as third:
        for seed in SEEDS:
            for client in (first, second):
                await client.run(**edit(client, "seed", seed))
            rounds.append(
                [
                    await spent(server, *(lambda c=c, move=move: move(c) for c in costs))
                    for server, move in (
                        (ours, lambda cost: first.run(**edit(first, "max_cost", cost))),
                        (busy, lambda cost: second.run(**edit(second, "max_cost", cost))),
                        (plain, lambda cost: third.run(cost=cost)),
                    )
                ]
            )
    return np.mean(rounds, axis=0)


async def grab_cost(server):
    async with visitor(server, query="seed=7") as client:
        grabs = (lambda key=key: keep_asking(server, client, key) for key in SLIDERS[2:])
        return await spent(server, *grabs)


def stops_of(client, key):
    controls = client.data("controls")["controls"]
    nested = (inner for control in controls for inner in control.get("controls", [control]))
    slider = next(control for control in nested if control["key"] == key)
    return [stop for stop in slider["stops"] if stop != slider["value"]]


async def student(server, seed, waits, followed):
    choose = random.Random(seed)
    await asyncio.sleep(choose.uniform(0, PAUSE))
    async with visitor(server) as client:
        began = time.perf_counter()
        for drag in range(1, DRAGS + 1):
            due, key = began + drag * PAUSE, choose.choice(SLIDERS)
            await asyncio.sleep(due - DRAG - time.perf_counter())
            asking = asyncio.create_task(keep_asking(server, client, key))
            await asyncio.sleep(due - time.perf_counter())
            followed.append(asking.done())
            asking.cancel()
            serial = client.data("controls")["applied"] + 1
            await client.send(**edit(client, key, choose.choice(stops_of(client, key))))
            # The last element of the page, so all of the result has come before it.
            await client.until(lambda serial=serial: client.data("live")["applied"] == serial)
            waits.append(time.perf_counter() - due)
        return client.errors


async def lecture(server):
    waits, followed, memory = [], [], []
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


def measure():
    with (
        bare(BARE.format(charts=3)) as app,
        serve() as ours,
        serve(patched(BUSY)) as busy,
        serve(*app) as plain,
    ):
        for label, (costs, limit) in COSTS.items():
            ahead, alone, theirs = asyncio.run(move_costs(ours, busy, plain, costs))
            for how, cost in (("solved ahead", ahead), ("not solved ahead", alone)):
                yield row(f"server CPU for a committed move, {label}, {how}", cost, theirs, limit)
        cost = asyncio.run(grab_cost(ours))
        yield (
            "server CPU to solve one slider ahead",
            "none",
            f"{cost / theirs:.1f} bare moves",
            None,
        )
    stolen = stolen_seconds()
    with serve() as server, held_to(server, 0.5):
        errors, waits, followed, memory = asyncio.run(lecture(server))
    slow = np.percentile(waits, 95)
    yield (
        f"{VISITORS} visitors, a drag every {PAUSE} s, half a core",
        "no errors, p95 ≤ 2 s, a third followed",
        f"{errors} errors, p95 {slow:.2f} s, {memory:.0f} MB; "
        f"frames for {100 * followed:.0f} drags in 100; "
        f"{stolen_seconds() - stolen:.0f} s of CPU stolen by the host",
        not errors and slow <= 2 and followed >= 1 / 3,
    )
