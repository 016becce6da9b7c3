import asyncio
import http.client
import json
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from urllib.parse import urlsplit

import pytest

from tests.support.harness import patched, serve

# A held request then ends only for a reason, so no test needs a clock.
PATIENT = patched("from poicore.ui.server import long_polling; long_polling.LONGEST_HOLD = 3600")


@pytest.fixture(scope="module")
def patient_server():
    with serve(PATIENT) as running:
        yield running
        assert "Traceback" not in running.log.read_text()


def request(server, method, path, body=None, **headers):
    with closing(http.client.HTTPConnection(urlsplit(server.url).netloc, timeout=60)) as link:
        link.request(method, path, body, {name.replace("_", "-"): v for name, v in headers.items()})
        response = link.getresponse()
        return response, response.read()


def post(server, route, **fields):
    response, body = request(server, "POST", f"/api/{route}", json.dumps(fields))
    return response.status, json.loads(body)


def phone_of(server, teacher, device="a phone"):
    code = teacher.room().code
    return lambda route, **more: post(server, route, room=code, device=device, **more)


def held(pool, phone):
    """A request that is waiting for news."""
    future = pool.submit(phone, "turn", seen=phone("turn")[1]["version"])
    assert not wait([future], timeout=0.7).done
    return future


def in_a_loop(coroutine):
    with ThreadPoolExecutor() as pool:  # Playwright may have this thread's event loop
        return pool.submit(asyncio.run, coroutine).result()
