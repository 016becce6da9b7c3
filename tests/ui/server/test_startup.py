"""The server has a route for the students' page, which needs no other file."""

import gzip
import re

from tests.support.http_client import request


def test_the_students_page_is_one_small_file(patient_server):
    response, sent = request(patient_server, "GET", "/play?room=CCCCC", Accept_Encoding="gzip")
    assert response.status == 200
    assert len(sent) < 20_000
    assert not re.search(rb'(src|href)="(?!data:)', gzip.decompress(sent))
