import re

from tests.support.harness import ROOT


def test_no_pattern_has_a_possessive_group():
    """Python before 3.11.5 mismatches them, so a newer one would not show the fault."""
    possessive = re.compile(r"(?<!\\)\)(?:[*+?]|\{[\d,{}]+\})\+")
    sources = (ROOT / "poicore").rglob("*.py")
    assert [file.name for file in sources if possessive.search(file.read_text("utf-8"))] == []
