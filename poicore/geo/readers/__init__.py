"""PoI and route files. The command line and the pages need only the names here."""

from poicore.geo.readers.city_file import SavedCity, saved_city, to_geojson
from poicore.geo.readers.columns import Columns
from poicore.geo.readers.layout import Layout
from poicore.geo.readers.pois import PoiFile, chosen_columns, preview, read_pois
from poicore.geo.readers.route_names import LineProperties
from poicore.geo.readers.routes import line_properties, read_routes

__all__ = [
    "Columns",
    "Layout",
    "LineProperties",
    "PoiFile",
    "SavedCity",
    "chosen_columns",
    "line_properties",
    "preview",
    "read_pois",
    "read_routes",
    "saved_city",
    "to_geojson",
]
