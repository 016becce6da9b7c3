"""The package can be used without loading the dashboard's libraries."""

import subprocess
import sys

from tests.support.locations import ROOT

# Imports every module outside the UI, and prints the UI libraries that came with them.
SCRIPT = """
import importlib
import pathlib
import sys

for file in pathlib.Path("poicore").rglob("[a-z]*.py"):
    if "ui" not in file.parts:
        importlib.import_module(".".join(file.with_suffix("").parts))
print(sorted({"streamlit", "plotly", "folium"} & set(sys.modules)))
"""


def test_only_the_ui_imports_the_ui_libraries():
    output = subprocess.check_output([sys.executable, "-c", SCRIPT], cwd=ROOT, text=True)
    assert output.strip() == "[]"
