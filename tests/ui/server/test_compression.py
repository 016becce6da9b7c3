"""Streamlit's own scripts are served gzipped to a browser that accepts it."""

import gzip
import re

from tests.support.http_client import request


def test_streamlits_scripts_are_sent_compressed_and_whole(patient_server):
    _, page = request(patient_server, "GET", "/")
    script_path = re.search(r'src="\.(/static/js/[^"]+)"', page.decode())[1]
    _, plain = request(patient_server, "GET", script_path)
    response, compressed = request(patient_server, "GET", script_path, Accept_Encoding="gzip")
    assert response.getheader("Content-Encoding") == "gzip"
    assert gzip.decompress(compressed) == plain
