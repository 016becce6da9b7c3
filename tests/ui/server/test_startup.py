"""The server has a route for the students' page, which needs no other file."""

import re

from tests.support.http_client import request


def test_the_students_page_is_one_small_file(patient_server):
    response, page = request(patient_server, "GET", "/play?room=CCCCC")
    assert response.status == 200
    assert len(page) < 35_000  # even with no compression
    assert not re.search(rb'(src|href)="(?!data:)', page)
