import gzip
import re

from tests.support.http_client import request


def test_streamlits_scripts_are_sent_compressed_and_whole(patient_server):
    script = re.search(
        r'src="\.(/static/js/[^"]+)"', request(patient_server, "GET", "/")[1].decode()
    )[1]
    plain = request(patient_server, "GET", script)[1]
    response, packed = request(patient_server, "GET", script, Accept_Encoding="gzip")
    assert response.getheader("Content-Encoding") == "gzip" and gzip.decompress(packed) == plain
