"""Places shared out among routes."""

import numpy as np
import pytest

from poicore.errors import ColumnsError
from poicore.geo.city import City
from poicore.geo.geometry import Places, Route


def test_swapped_coordinates_are_noticed_from_the_routes():
    route = Route("A", (np.array([[48.0, 2.0], [48.1, 2.0]]),))
    swapped_places = Places(np.array([[2.0, 48.05]]), np.ones(1))
    city = City.assign((route,), swapped_places, reach=300)
    with pytest.raises(ColumnsError, match="swapped"):
        city.check_orientation()
