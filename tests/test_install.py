"""The three ways of installing, each into a clean environment outside the checkout."""

import json
import shutil
import subprocess
import sys
import tomllib

import pytest

from poicore.ui.shell import PAGES
from tests.support.browser import map_frame, new_page, wait_until_drawn
from tests.support.locations import ROOT
from tests.support.servers import serve


def install(folder, *what):
    subprocess.run([sys.executable, "-m", "venv", folder / "env"], check=True)
    scripts = folder / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    subprocess.run([scripts / "pip", "install", "-q", *what], check=True, cwd=folder)
    return scripts


def assert_serves_every_page(browser, command, folder):
    with serve(command, folder) as server:
        page = new_page(browser)
        for name, title in reversed(PAGES.items()):
            page.goto(f"{server.url}/{'' if name == 'home' else name}")
            wait_until_drawn(page)
            assert page.title().startswith(title)
            if name == "map":
                assert map_frame(page).locator("#map_div path.route").count() == 6
        page.context.close()
        assert "Traceback" not in server.log.read_text()


def test_requirements_are_the_packages_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert (ROOT / "requirements.txt").read_text().split() == project["dependencies"]


@pytest.mark.install
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_solves_and_serves(browser, tmp_path, source):
    if source == "wheel":
        subprocess.run(
            [sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", tmp_path, ROOT],
            check=True,
        )
    scripts = install(tmp_path, next(tmp_path.glob("*.whl"), f"git+{ROOT.as_uri()}"))
    solved = subprocess.check_output([scripts / "poicore", "solve", "--json"], cwd=tmp_path)
    assert json.loads(solved)["optimum"]["welfare"] > 0
    assert_serves_every_page(browser, [scripts / "poicore", "app"], tmp_path)


@pytest.mark.install
def test_requirements_alone_run_the_app_as_community_cloud_does(browser, tmp_path):
    copy = shutil.copytree(
        ROOT,
        tmp_path / "copy",
        ignore=shutil.ignore_patterns(".git", "node_modules", ".venv*", ".*_cache"),
    )
    scripts = install(tmp_path, "-r", copy / "requirements.txt")
    assert_serves_every_page(browser, [scripts / "streamlit", "run", "app.py"], copy)
