"""Plain HTTP requests to a running server, as a phone's script would make them."""

import asyncio
import http.client
import json
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from urllib.parse import urlsplit

import pytest

from tests.support.servers import patched, serve

# Starts a server whose held requests end only for a reason, so that no test needs a clock.
PATIENT_COMMAND = patched(
    "from poicore.ui.server import long_polling; long_polling.MAX_HOLD_SECONDS = 3600"
)


@pytest.fixture(scope="module")
def patient_server():
    """A server that never times a held request out, and must log no traceback."""
    with serve(PATIENT_COMMAND) as running:
        yield running
        assert "Traceback" not in running.log.read_text()


def request(server, method, path, body=None, **headers):
    """Send one request, and return the response and its body. Write `_` for `-` in a header."""
    address = urlsplit(server.url).netloc
    http_headers = {name.replace("_", "-"): value for name, value in headers.items()}
    with closing(http.client.HTTPConnection(address, timeout=60)) as connection:
        connection.request(method, path, body, http_headers)
        response = connection.getresponse()
        return response, response.read()


def post(server, route, **fields):
    """Post these fields as JSON to a route under `api/`. Returns the status and the reply."""
    response, body = request(server, "POST", f"/api/{route}", json.dumps(fields))
    return response.status, json.loads(body)


def phone_in_room(server, teacher, device="a phone"):
    """A function like `post`, which sends each request as one phone in this teacher's room."""
    code = teacher.room().code
    return lambda route, **fields: post(server, route, room=code, device=device, **fields)


def start_held_request(pool, phone):
    """Ask for a phone's next turn in a thread, check that it is held, and return its future."""
    _, turn = phone("turn")
    future = pool.submit(phone, "turn", seen=turn["version"])
    assert not wait([future], timeout=0.7).done
    return future


def run_async(coroutine):
    """Run a coroutine in another thread, since Playwright may have this thread's event loop."""
    with ThreadPoolExecutor() as pool:
        return pool.submit(asyncio.run, coroutine).result()
