import subprocess
import sys

from tests.support.harness import ROOT


def test_only_the_ui_imports_the_ui_libraries():
    code = (
        "import importlib, pathlib, sys\n"
        "for file in pathlib.Path('poicore').rglob('[a-z]*.py'):\n"
        "    'ui' in file.parts or importlib.import_module('.'.join(file.with_suffix('').parts))\n"
        "print(sorted({'streamlit', 'plotly', 'folium'} & set(sys.modules)))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).strip() == "[]"
    )
