"""Thirty visitors on loopback, speaking Streamlit's own protocol."""

import asyncio
import random
import time

import numpy as np
import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from tests.harness import serve

VISITORS, MOVES, PAUSE = 30, 20, 3
SLIDERS = {
    "Maximum cost": (0, 5, 101),
    "Maximum utility weight": (0.2, 0.01, 81),
    "Number of drivers": (100, 100, 200),
}


async def rerun(socket, widget=None, value=None):
    """Ask for a run and read it to its end. Returns the sliders' ids and the number of errors."""
    request = BackMsg()
    request.rerun_script.SetInParent()
    if widget:
        request.rerun_script.widget_states.widgets.add(id=widget).double_array_value.data.append(
            value
        )
    await socket.send(request.SerializeToString())
    sliders, charts, errors = {}, 0, 0
    while True:
        message = ForwardMsg.FromString(await asyncio.wait_for(socket.recv(), 60))
        element = message.delta.new_element
        sliders[element.slider.label] = element.slider.id
        charts += element.HasField("plotly_chart")
        errors += element.HasField("exception") or element.HasField("alert")
        if (
            message.HasField("script_finished")
            and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        ):
            return sliders, errors + (charts != 3)


async def visitor(url, seed, waits):
    choose = random.Random(seed)
    await asyncio.sleep(choose.uniform(0, PAUSE))
    async with connect(url, subprotocols=["streamlit"], max_size=None, proxy=None) as socket:
        sliders, errors = await rerun(socket)
        began = time.perf_counter()
        for move in range(1, MOVES + 1):
            due = began + move * PAUSE
            await asyncio.sleep(due - time.perf_counter())
            label, (least, step, count) = choose.choice(list(SLIDERS.items()))
            sliders, failed = await rerun(
                socket, sliders[label], least + step * choose.randrange(count)
            )
            waits.append(time.perf_counter() - due)
            errors += failed
    return errors


async def lesson(server):
    url, waits, memory = server.url.replace("http", "ws") + "/_stcore/stream", [], []
    everyone = asyncio.gather(*(visitor(url, seed, waits) for seed in range(VISITORS)))
    while not everyone.done():
        memory.append(psutil.Process(server.pid).memory_info().rss / 1e6)
        await asyncio.sleep(0.2)
    return sum(everyone.result()), np.percentile(waits, 95), max(memory)


def measure():
    with serve() as server:
        errors, slow, memory = asyncio.run(lesson(server))
    yield (
        f"{VISITORS} visitors, a slider move every {PAUSE} s for a minute",
        "no errors, p95 ≤ 1 s, ≤ 500 MB",
        f"{errors} errors, p95 {slow:.2f} s, {memory:.0f} MB",
        not errors and slow <= 1 and memory <= 500,
    )
