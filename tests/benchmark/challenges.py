"""What the lesson's challenges cost the server: one drag, then a class on half a core."""

import asyncio
import random
import time
from functools import partial

import numpy as np

from tests.benchmark.browser import BARE
from tests.benchmark.client import bare_app, throttled, visitor
from tests.benchmark.sandbox import DRAG, PAUSE, edit, keep_asking, mean_cpu_ms, stops_of
from tests.benchmark.table import Row, ratio_row
from tests.support.servers import serve

VISITORS = 15
STEPS = ("9", "refund", "toll", "pay")
DRAGS_PER_STEP = 5
ROUNDS = 10
# In a round, each drag is of another slider than the last, so its frames are never in the cache.
ROUND = ("pay", "hide", "pay", "refund", "pay", "toll")
BARE_COSTS = range(5, 105, 5)


async def drag_whole(server, client, rng, key):
    """Fetch a slider's frames, and then release it at a random stop."""
    await keep_asking(server, client, key)
    await client.run(**edit(client, key, rng.choice(stops_of(client, key))))


async def drag_costs(ours, bare):
    """Milliseconds of CPU for a whole drag in the Pay challenge, and for a bare app's move."""
    rng = random.Random(0)
    turns = []
    async with visitor(ours, "lesson", "step=pay") as first, visitor(bare) as second:
        for _ in range(ROUNDS):
            our_ms = await mean_cpu_ms(ours, partial(drag_whole, ours, first, rng), ROUND)
            bare_ms = await mean_cpu_ms(bare, lambda cost: second.run(cost=cost), BARE_COSTS)
            turns.append([our_ms, bare_ms])
    return np.mean(turns, axis=0)


async def timed_drag(server, client, rng, due):
    """Drag a random slider, and release it when `due`. Returns the wait, and if frames came."""
    key = rng.choice(client.data("controls")["controls"])["key"]
    await asyncio.sleep(due - DRAG - time.perf_counter())
    asking = asyncio.create_task(keep_asking(server, client, key))
    await asyncio.sleep(due - time.perf_counter())
    was_followed = asking.done()
    asking.cancel()
    await client.run(**edit(client, key, rng.choice(stops_of(client, key))))
    return time.perf_counter() - due, was_followed


async def student(server, seed, drags):
    """Drag through the four challenges, and search once in the last. Returns the errors."""
    rng = random.Random(seed)
    await asyncio.sleep(rng.uniform(0, PAUSE))
    async with visitor(server, "lesson") as client:
        for step in STEPS:
            await client.run(**{"step-list": {"message": {"step": step}}})
            search_before = rng.randrange(DRAGS_PER_STEP) if step == "pay" else None
            due = time.perf_counter()
            for drag in range(DRAGS_PER_STEP):
                if drag == search_before:
                    await client.run(press="search")
                    due = time.perf_counter()
                due += PAUSE
                drags.append(await timed_drag(server, client, rng, due))
        assert "open_worst" in client.elements, "the search found no game"
        return client.errors


async def lecture(server):
    """The errors, the 95th percentile of the waits, and the share of drags followed."""
    drags = []
    async with visitor(server, "lesson"):  # the teacher has opened the page
        pass
    errors = await asyncio.gather(*(student(server, seed, drags) for seed in range(VISITORS)))
    waits, followed = zip(*drags, strict=True)
    return sum(errors), np.percentile(waits, 95), np.mean(followed)


def drag_row():
    with bare_app(BARE.format(charts=3)) as app, serve() as ours, serve(*app) as bare:
        our_ms, bare_ms = asyncio.run(drag_costs(ours, bare))
    what = "server CPU for a whole drag in the Pay challenge, in moves of the bare app"
    return ratio_row(what, our_ms, bare_ms, limit=5)


def lecture_row():
    with serve() as server, throttled(server, 0.5):
        errors, p95, followed = asyncio.run(lecture(server))
    return Row(
        f"{VISITORS} visitors in the challenges, a drag every {PAUSE} s and one worst-game search "
        "each, half a core",
        "no errors, p95 ≤ 2 s, two thirds followed",
        f"{errors} errors, p95 {p95:.2f} s; frames for {100 * followed:.0f} drags in 100",
        not errors and p95 <= 2 and followed >= 2 / 3,
    )


def measure():
    yield drag_row()
    yield lecture_row()
