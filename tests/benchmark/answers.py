"""A hall of simulated phones that answers the lesson's questions, held to the targets for taps."""

import asyncio
import random
import tempfile
import time
from collections import Counter
from contextlib import closing
from pathlib import Path

import numpy as np
import psutil

from poicore.classroom import questions_in_lesson
from poicore.classroom.questions_in_lesson import StepQuestion
from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.teacher import open_room
from poicore.ui.server.startup import allow_open_files
from tests.benchmark.classroom import GAME, JOINING, THINKING, Phone, open_the_page
from tests.benchmark.client import Connection, throttled
from tests.benchmark.table import Row
from tests.support.servers import serve

PHONES = 1000
QUESTIONS = 10
P95_LIMIT = 2  # seconds
MEMORY_LIMIT = 400  # MB
QUESTION = StepQuestion("How many take the detour?", ["Nobody", "Half", "Everybody"], correct=0)


async def answer(phone, question_id, option, thinking):
    """Returns the time at which the phone showed the question, and the seconds to "saved"."""
    shown = await phone.until(lambda turn: (turn["question"] or {}).get("id") == question_id)
    await asyncio.sleep(thinking)
    tapped = time.perf_counter()
    fields = {"question": question_id, "option": option}
    status, reply = await phone.tapping.post("answer", **fields, **phone.identity)
    assert status == 200, reply
    return shown, time.perf_counter() - tapped


async def count_every_second(server, teacher, question_id):
    with closing(Connection(server)) as connection:
        while True:
            await connection.post("votes", key=teacher.key, question=question_id)
            await asyncio.sleep(1)


async def ask_one_question(server, teacher, phones, step):
    """Returns how many answers were lost, and the seconds that each phone waited at each stage."""
    rng = random.Random(step)
    options = {phone: rng.randrange(len(QUESTION.options)) for phone in phones}
    asked = time.perf_counter()
    (votes,) = await asyncio.to_thread(questions_in_lesson.show_step, teacher, step, QUESTION)
    question_id = votes.question.id
    counting = asyncio.create_task(count_every_second(server, teacher, question_id))
    answering = (answer(p, question_id, options[p], rng.uniform(0, THINKING)) for p in phones)
    shown, saving = np.transpose(await asyncio.gather(*answering))
    counting.cancel()

    revealed = time.perf_counter()
    await asyncio.to_thread(questions_in_lesson.reveal, teacher, question_id, QUESTION.correct)
    told = await asyncio.gather(*(p.until(lambda turn: not turn["question"]) for p in phones))

    stored = Counter(dict(enumerate(teacher.votes()[-1].counts)))
    lost = (Counter(options.values()) - stored).total()
    return lost, [shown - asked, saving, np.array(told) - revealed]


async def ask_all_questions(server, teacher):
    """The result of `ask_one_question` for each question, once every phone has joined."""
    rng = random.Random(0)
    phones = [Phone(server, teacher.room().code, number) for number in range(PHONES)]
    async with asyncio.TaskGroup() as group:
        tasks = [group.create_task(phone.follow(rng.uniform(0, JOINING))) for phone in phones]
        await asyncio.gather(*(phone.sees(0, False) for phone in phones))
        steps = [str(step) for step in range(QUESTIONS)]
        results = [await ask_one_question(server, teacher, phones, step) for step in steps]
        for task in tasks:
            task.cancel()
    return results


def measure():
    allow_open_files(4096)
    with tempfile.TemporaryDirectory() as folder, serve(POICORE_DATA=folder) as server:
        teacher = open_room(Store(Path(folder) / FILE_NAME), GAME, "Benchmark")
        asyncio.run(open_the_page(server))
        with throttled(server, 1):
            losses, waits = zip(*asyncio.run(ask_all_questions(server, teacher)), strict=True)
        memory = psutil.Process(server.pid).memory_info().rss / 1e6
    lost = sum(losses)
    to_question, to_saved, to_answer = np.percentile(np.hstack(waits), 95, axis=1)
    is_quick = max(to_question, to_saved, to_answer) <= P95_LIMIT
    yield Row(
        f"{PHONES:,} phones answer {QUESTIONS} questions, 1 core",
        f"none lost, p95 ≤ {P95_LIMIT} s, ≤ {MEMORY_LIMIT} MB",
        f"{lost} of {PHONES * QUESTIONS:,} lost; p95 {to_question:.2f} s to the question, "
        f"{to_saved:.2f} s to “saved”, {to_answer:.2f} s to the right answer; {memory:.0f} MB",
        not lost and is_quick and memory <= MEMORY_LIMIT,
    )
