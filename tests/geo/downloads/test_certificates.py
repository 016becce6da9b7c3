"""Which certificates a download trusts, against a server on loopback."""

import shutil
import ssl
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import certifi
import pytest

from poicore.errors import InputError
from poicore.geo.downloads import gowalla, overpass
from tests.conftest import need


class RefusingHandler(BaseHTTPRequestHandler):
    """Answers every request with status 418, which shows that the connection was trusted."""

    def do_GET(self):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.send_response_only(418)
        self.end_headers()

    do_POST = do_GET


@pytest.fixture(scope="module")
def self_signed_server(tmp_path_factory):
    """The address of a server that signed its own certificate, and that certificate."""
    need(shutil.which("openssl"), "openssl is not on the PATH")
    folder = tmp_path_factory.mktemp("tls")
    command = (
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out root -subj /CN=loopback "
        "-addext subjectAltName=IP:127.0.0.1"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "root", folder / "key")
    with HTTPServer(("127.0.0.1", 0), RefusingHandler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield f"https://127.0.0.1:{server.server_port}/", str(folder / "root")
        server.shutdown()


@pytest.mark.parametrize("trusted_by", ["certifi", "the system", "nobody"])
def test_both_downloads_trust_certifi_and_the_system(self_signed_server, monkeypatch, trusted_by):
    url, certificate = self_signed_server
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(gowalla, "URL", url)
    monkeypatch.setattr(overpass, "URL", url)
    monkeypatch.delenv("POICORE_OVERPASS_URL", raising=False)
    if trusted_by == "certifi":
        monkeypatch.setattr(certifi, "where", lambda: certificate)
    if trusted_by == "the system":
        monkeypatch.setenv("SSL_CERT_FILE", certificate)
    expected_error = "CERTIFICATE_VERIFY_FAILED" if trusted_by == "nobody" else "HTTP 418"
    with pytest.raises(InputError, match=expected_error):
        gowalla.download(lambda done, total: None)
    with pytest.raises(InputError, match=expected_error):
        overpass.OverpassClient().places((47.28, 8.1, 47.34, 8.2))
