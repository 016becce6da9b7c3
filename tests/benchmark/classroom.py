"""What a phone downloads and costs, and halls of simulated phones that play fifteen rounds."""

import asyncio
import random
import tempfile
import time
from collections import Counter
from contextlib import closing
from pathlib import Path

import numpy as np
import psutil

from poicore.classroom import results
from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.teacher import open_room
from poicore.sandbox.presets import load_case
from poicore.ui.server.startup import allow_open_files
from tests.benchmark.client import TIMEOUT, Connection, bare_app, cpu_seconds, throttled, visitor
from tests.benchmark.table import Row, ratio_row
from tests.support.browser import chromium, new_page, wait_until_drawn
from tests.support.servers import serve

GAME = load_case("class-game")
ROUNDS = 15
JOINING = 10  # seconds within which each phone joins
THINKING = 4  # seconds within which it taps, once it sees a round
EMPTY_ROUTE = """
import streamlit as st
from starlette.responses import JSONResponse
from starlette.routing import Route

async def empty(request):
    return JSONResponse({})

app = st.App(__file__, routes=[Route("/api/empty", empty, methods=["POST"])])
"""


class Phone:
    """Asks and taps as the student's page does."""

    def __init__(self, server, code, number):
        self.identity = {"room": code, "device": f"phone {number}", "tab": 1}
        self.asking = Connection(server)
        self.tapping = Connection(server)
        self.turn = {}
        self.news = asyncio.Event()

    async def follow(self, delay=0):
        """Open the page, and keep asking for this phone's turn."""
        await asyncio.sleep(delay)
        with closing(self.asking), closing(self.tapping):
            await self.asking.request("GET", "/play")
            while True:
                seen = self.turn.get("version")
                status, self.turn = await self.asking.post("turn", seen=seen, **self.identity)
                assert status == 200, self.turn
                self.news.set()

    async def until(self, holds):
        """Wait until this holds of the phone's turn. Returns the time."""
        async with asyncio.timeout(TIMEOUT):
            while not (self.turn and holds(self.turn)):
                self.news.clear()
                await self.news.wait()
        return time.perf_counter()

    async def sees(self, round, is_open):
        """Wait until the phone shows this round, open or closed. Returns the time."""
        return await self.until(lambda turn: (turn["round"], turn["open"]) == (round, is_open))

    async def play(self, round, path, thinking):
        """Returns the seconds from the tap to "Saved"."""
        await self.sees(round, True)
        await asyncio.sleep(thinking)
        tapped = time.perf_counter()
        status, reply = await self.tapping.post("choose", round=round, path=path, **self.identity)
        assert status == 200, reply
        return time.perf_counter() - tapped


async def count_every_second(server, teacher):
    with closing(Connection(server)) as connection:
        while True:
            await connection.post("attendance", key=teacher.key)
            await asyncio.sleep(1)


async def click(projector, label):
    """Press the newest button of this name, once the page has drawn it ready."""
    await projector.until(lambda: projector.finished >= projector.pressed)
    key = [key for key in projector.elements if key.endswith(f"-{label}")][-1]
    projector.pressed = projector.finished + 1
    await projector.send(press=key)


async def play_all_rounds(server, teacher, size):
    """Every tap, and the seconds that each phone waited to join, for "Saved" and for its result."""
    rng = random.Random(0)
    taps = Counter()
    waits = {"join": [], "saved": [], "result": []}
    phones = [Phone(server, teacher.room().code, number) for number in range(size)]
    kept = {"rooms": teacher.key, "room": teacher.key, "address": ""}
    async with visitor(server, "classroom") as projector, asyncio.TaskGroup() as group:
        await projector.run(storage={"kept": kept})
        projector.pressed = 0
        delays = [rng.uniform(0, JOINING) for _ in phones]
        began = time.perf_counter()
        tasks = [group.create_task(p.follow(d)) for p, d in zip(phones, delays, strict=True)]
        tasks.append(group.create_task(count_every_second(server, teacher)))
        seated = await asyncio.gather(*(phone.sees(0, False) for phone in phones))
        waits["join"] = np.array(seated) - began - delays

        for round in range(1, ROUNDS + 1):
            await click(projector, "Next round" if round > 1 else "Start")
            paths = {phone: rng.randrange(2) for phone in phones}
            playing = (p.play(round, paths[p], rng.uniform(0, THINKING)) for p in phones)
            waits["saved"] += await asyncio.gather(*playing)
            taps.update((round, p.turn["nickname"], GAME.path_names[paths[p]]) for p in phones)
            closed = time.perf_counter()
            await click(projector, "Close the round")
            told = await asyncio.gather(*(phone.sees(round, False) for phone in phones))
            waits["result"] += [moment - closed for moment in told]
        for task in tasks:
            task.cancel()
        assert not projector.errors
    return taps, waits


def hall_row(store, size, share, limit, memory_limit=None):
    """Play with `size` phones on a `share` of a core. `limit` is for p95, in seconds."""
    teacher = open_room(store, GAME, "Benchmark")
    with serve(POICORE_DATA=str(store.file.parent)) as server:
        asyncio.run(open_the_page(server))
        with throttled(server, share):
            taps, waits = asyncio.run(play_all_rounds(server, teacher, size))
        memory = psutil.Process(server.pid).memory_info().rss / 1e6
    rows = results.result_rows(*teacher.history())
    stored = Counter((row["round"], row["seat"], row["path"]) for row in rows)
    lost = (taps - stored).total()
    p95 = {stage: np.percentile(times, 95) for stage, times in waits.items()}
    target = f"none lost, p95 ≤ {limit} s"
    met = not lost and max(p95.values()) <= limit
    if memory_limit:
        target += f", ≤ {memory_limit} MB"
        met = met and memory <= memory_limit
    return Row(
        f"{size:,} phones and the projector, {ROUNDS} rounds, {share:g} of a core",
        target,
        f"{lost} of {taps.total():,} lost; p95 {p95['join']:.2f} s to join, "
        f"{p95['saved']:.2f} s to “Saved”, {p95['result']:.2f} s to the result; {memory:.0f} MB",
        met,
    )


async def open_the_page(server):
    """The teacher comes before the class, and the server's imports are then done."""
    async with visitor(server, "classroom"):
        pass


async def round_costs(ours, plain, teacher, size=100):
    """Milliseconds of CPU for one phone's round, and for one empty request, at the same pace."""
    phones = [Phone(ours, teacher.room().code, number) for number in range(size)]
    others = [Connection(plain) for _ in phones]

    async def empty(connection, delay):
        await asyncio.sleep(delay)
        await connection.post("empty")

    tasks = [asyncio.create_task(phone.follow()) for phone in phones]
    await asyncio.gather(*(phone.sees(0, False) for phone in phones))
    await asyncio.gather(*(empty(other, 0) for other in others))
    before = np.array([cpu_seconds(ours), cpu_seconds(plain)])
    for round in range(1, ROUNDS + 1):
        delays = np.random.default_rng(round).uniform(0, THINKING / 2, size)
        teacher.next_round(round - 1)
        await asyncio.gather(*(p.play(round, 0, d) for p, d in zip(phones, delays, strict=True)))
        teacher.close_round(round)
        await asyncio.gather(*(phone.sees(round, False) for phone in phones))
        await asyncio.gather(*map(empty, others, delays))
    for task in tasks:
        task.cancel()
    return 1e3 * ([cpu_seconds(ours), cpu_seconds(plain)] - before) / (ROUNDS * size)


def first_visit(browser, url, usable):
    """The bytes on the wire and the requests of a new browser, until the page can be used."""
    page = new_page(browser)
    sizes = []
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    fetched = set()

    def note_request(event):
        if event["request"]["url"].startswith("http"):
            fetched.add(event["requestId"])

    def note_size(event):
        if event["requestId"] in fetched:
            sizes.append(event["encodedDataLength"])

    def watch_socket(socket):
        socket.on("framereceived", lambda message: sizes.append(len(message)))

    network.on("Network.requestWillBeSent", note_request)
    network.on("Network.loadingFinished", note_size)
    page.on("websocket", watch_socket)
    page.goto(url)
    usable(page)
    page.wait_for_timeout(500)
    page.context.close()
    return sum(sizes), len(fetched)


def first_visit_rows(server, teacher):
    teacher.next_round(0)
    with chromium() as browser:
        url = f"{server.url}/play?room={teacher.room().code}"
        size, requests = first_visit(browser, url, lambda p: p.get_by_text("Tap a path").wait_for())
        yield Row(
            "first visit to `/play`, until a path can be tapped",
            "≤ 35 kB, ≤ 4 requests",
            f"{size / 1e3:.1f} kB, {requests} requests",
            size <= 35_000 and requests <= 4,
        )
        size, _ = first_visit(browser, server.url, wait_until_drawn)
        yield Row("first visit to the home page", "≤ 3 MB", f"{size / 1e6:.2f} MB", size <= 3e6)


def measure():
    allow_open_files(4096)
    with tempfile.TemporaryDirectory() as folder:
        store = Store(Path(folder) / FILE_NAME)
        with bare_app(EMPTY_ROUTE) as app, serve(POICORE_DATA=folder) as ours, serve(*app) as plain:
            yield from first_visit_rows(ours, open_room(store, GAME, "Benchmark"))
            teacher = open_room(store, GAME, "Benchmark")
            our_ms, bare_ms = asyncio.run(round_costs(ours, plain, teacher))
            yield ratio_row(
                "server CPU for one phone's round, against an empty route", our_ms, bare_ms, limit=5
            )
        yield hall_row(store, 1000, 1, limit=2, memory_limit=400)
        yield hall_row(store, 100, 0.1, limit=5)
