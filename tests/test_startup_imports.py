"""The server and every page but Your city start without loading the file readers."""

import json
import subprocess
import sys

import pytest

from poicore.cli import main
from tests.support.check_ins import CHECK_INS
from tests.support.locations import ROOT

# Run in a new process, since other tests have long since loaded the readers into this one.
VISIT_EVERY_PAGE = """
import asyncio, json, sys, threading

import app
from poicore.ui import shell
from poicore.ui.server import startup
from tests.support.pages import open_page

def loaded_readers():
    return [name for name in sys.modules if name.startswith("poicore.geo.readers")]

async def start_server():
    async with startup.lifespan(app.app):
        pass

asyncio.run(start_server())
for thread in set(threading.enumerate()) - {threading.main_thread()}:
    thread.join(60)
pages = {name: open_page(name) for name in shell.PAGES if name != "city"}
report = {"map": [text.value for text in pages["map"].main.markdown], "before": loaded_readers()}
open_page("city")
report["after"] = loaded_readers()
print(json.dumps(report))
"""


@pytest.mark.parametrize("gowalla_installed", [False, True])
def test_only_your_city_loads_the_readers(tmp_path, monkeypatch, gowalla_installed):
    monkeypatch.delenv("POICORE_FETCH_GOWALLA", raising=False)
    if gowalla_installed:
        (tmp_path / "check-ins").write_bytes(CHECK_INS)
        assert main(["gowalla", str(tmp_path / "check-ins")]) == 0

    output = subprocess.check_output([sys.executable, "-c", VISIT_EVERY_PAGE], cwd=ROOT, text=True)
    report = json.loads(output.splitlines()[-1])
    assert any("Real PoIs" in text for text in report["map"]) == gowalla_installed
    assert report["before"] == []
    assert "poicore.geo.readers" in report["after"]
