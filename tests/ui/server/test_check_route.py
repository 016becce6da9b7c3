"""Another site's page may read what the host check needs, and nothing about a class."""

import pytest

from tests.support.http_client import request


@pytest.mark.parametrize(
    ("method", "path", "readers"),
    [
        ("GET", "/play", "*"),
        ("POST", "/api/check", "*"),
        ("POST", "/api/turn", None),
        ("POST", "/api/attendance", None),
    ],
)
def test_which_replies_another_site_may_read(patient_server, method, path, readers):
    response, _ = request(patient_server, method, path, "{}" if method == "POST" else None)
    assert response.getheader("Access-Control-Allow-Origin") == readers
