"""Lenient JSON: the whole-text parser and the stream forgive the same things."""

import json
import re

import pytest

from poicore.errors import InputError
from poicore.files.lenient_json import is_blank, make_strict, parse_json, split_at_last_token
from tests.support.locations import ROOT

BY_HAND = """// a "comment" [
{"a": [1, 2, /* ] */ ], "b": "// \\" /* ,]", // the last
}  /* the end */"""
BY_HAND_VALUE = {"a": [1, 2], "b": '// " /* ,]'}


def test_a_whole_text_may_have_comments_and_trailing_commas():
    assert parse_json(BY_HAND) == BY_HAND_VALUE


def test_so_may_a_stream_wherever_it_is_cut():
    for cut in range(len(BY_HAND)):
        first_piece, unfinished = split_at_last_token(BY_HAND[:cut])
        second_piece, rest = split_at_last_token(unfinished + BY_HAND[cut:])
        assert json.loads(make_strict(first_piece) + make_strict(second_piece)) == BY_HAND_VALUE
        assert is_blank(rest)


def test_an_error_after_a_comment_names_its_own_line():
    with pytest.raises(InputError, match="line 4"):
        parse_json("/* one\ntwo */ [1, // more\n2,\n3 4]")


def test_no_pattern_has_a_possessive_group():
    """Python before 3.11.5 mismatches them, so a newer one would not show the fault."""
    possessive = re.compile(r"(?<!\\)\)(?:[*+?]|\{[\d,{}]+\})\+")
    sources = (ROOT / "poicore").rglob("*.py")
    assert [file.name for file in sources if possessive.search(file.read_text("utf-8"))] == []
