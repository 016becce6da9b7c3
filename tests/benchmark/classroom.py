"""A whole class of simulated phones plays fifteen rounds on a server with one core."""

import asyncio
import random
import tempfile
import time
from contextlib import AsyncExitStack, suppress
from pathlib import Path

import numpy as np

from poicore.classroom import report
from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.teacher import open_room
from poicore.sandbox.presets import case
from tests.benchmark.browser import row
from tests.benchmark.client import bare, cpu_seconds, held_to, visitor
from tests.harness import serve

ROUNDS, THINKING, POLLS = 15, 4, 400  # each phone taps within THINKING seconds of seeing a round
PAUSES = (2.5, 5, 10, 10, 10, 10)  # seconds between resends, as in browser/choice.js
EMPTY = """
import streamlit as st

st.title("Bare")
st.fragment(run_every=2)(lambda: None)()
"""


def kept(text):
    return {"keepsake": {"kept": {"text": text}}}


async def sit(stack, server, code, number):
    phone = await stack.enter_async_context(visitor(server, "play", f"room={code}"))
    await phone.run(**kept(f"phone {number}"))
    return phone


async def click(client, key):
    await client.until(lambda: key in client.elements and not client.elements[key].disabled)
    await client.send(press=key)


async def play(phone, round, choose):
    """Tap once. Return the path, and the seconds until the phone says that it is saved."""
    await phone.until(lambda: phone.data("choice").get("round") == round)
    await asyncio.sleep(choose.uniform(0, THINKING))
    path, tapped = choose.randrange(2), time.perf_counter()
    for sent, pause in enumerate(PAUSES):
        await phone.send(choice={"tap": {"round": round, "path": path, "id": round, "sent": sent}})
        with suppress(TimeoutError):
            async with asyncio.timeout(pause):
                await phone.until(lambda: phone.data("choice")["answered"] == round)
            return path, time.perf_counter() - tapped
    raise TimeoutError("a tap was never answered")


async def result_time(phone, round, closed):
    await phone.sees(f"Round {round}: you earned")
    return time.perf_counter() - closed


async def lesson(server, teacher, size):
    code, choose, taps, waits = teacher.room().code, random.Random(0), [], []
    async with AsyncExitStack() as stack:
        projector = await stack.enter_async_context(visitor(server, "classroom"))
        await projector.run(**kept(teacher.key))
        clients, polling = [projector], [asyncio.create_task(projector.keep_polling())]
        for number in range(size):
            clients.append(await sit(stack, server, code, number))
            polling.append(asyncio.create_task(clients[-1].keep_polling()))
        phones = clients[1:]
        for round in range(1, ROUNDS + 1):
            await click(projector, f"{'Next round' if round > 1 else 'Start'}:{round - 1}")
            taps += await asyncio.gather(*(play(phone, round, choose) for phone in phones))
            closed = time.perf_counter()
            await click(projector, f"Close the round:{round}")
            waits += await asyncio.gather(*(result_time(phone, round, closed) for phone in phones))
        for task in polling:
            task.cancel()
    return taps, waits, sum(client.errors for client in clients)


async def poll_costs(ours, plain, code):
    async with AsyncExitStack() as stack:
        phone = await sit(stack, ours, code, 0)
        empty = await stack.enter_async_context(visitor(plain))
        before = cpu_seconds(ours), cpu_seconds(plain)
        for _ in range(POLLS):
            for client in (phone, empty):
                await client.run(client.poll.fragment_id, automatic=True)
        return 1e3 * (np.array([cpu_seconds(ours), cpu_seconds(plain)]) - before) / POLLS


def measure():
    with tempfile.TemporaryDirectory() as folder:
        store = Store(Path(folder) / FILE_NAME)
        with bare(EMPTY) as app, serve(POICORE_DATA=folder) as ours, serve(*app) as plain:
            teacher = open_room(store, case("class-game"), "Benchmark")
            teacher.next_round(0)
            costs = asyncio.run(poll_costs(ours, plain, teacher.room().code))
            yield row("a waiting phone's poll, against an empty fragment", *costs, 1.5)
        for size, limit in ((100, 4), (200, None)):
            teacher = open_room(store, case("class-game"), "Benchmark")
            with serve(POICORE_DATA=folder) as server, held_to(server, 1):
                taps, waits, errors = asyncio.run(lesson(server, teacher, size))
            stored = [line["path"] for line in report.result_rows(*teacher.history())]
            names = [case("class-game").path_names[path] for path, _ in taps]
            lost = sum(one != other for one, other in zip(stored, names, strict=True))
            slow, saving = np.percentile([waits, [wait for _, wait in taps]], 95, axis=1)
            yield (
                f"{size} phones, {ROUNDS} rounds, one core: from closing a round to the result",
                f"none lost, p95 ≤ {limit} s" if limit else "none",
                f"{lost} of {len(names):,} choices lost, {errors} errors, p95 {slow:.1f} s; "
                f"from a tap to “Saved”, p95 {saving:.1f} s",
                limit and bool(not lost and not errors and slow <= limit),
            )
