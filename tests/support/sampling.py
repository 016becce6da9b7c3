"""Run only some of a long list of cases, unless pytest is given --exhaustive."""

import pytest


def sampled(cases, quick):
    """Test cases of which only the first few, or those named, run without --exhaustive."""
    cases = list(cases)
    if isinstance(quick, int):
        quick = cases[:quick]
    return [c if c in quick else pytest.param(c, marks=pytest.mark.exhaustive) for c in cases]
