"""From drawn lines to routes: their ends, and the streets that they share."""

import numpy as np
import pytest

from poicore.geo import tracing


@pytest.mark.filterwarnings("error")
def test_a_route_of_very_many_points_is_smoothed_without_a_warning(monkeypatch):
    monkeypatch.setattr(tracing, "MAX_VERTICES", 100)
    (route,), notes = tracing.traced({"A": [np.linspace((47.3, 8.1), (47.31, 8.1), 500)]})
    assert len(route.lines[0]) == 2
    assert "smoothed to within 1 m" in notes[0]
