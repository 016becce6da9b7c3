"""PoI and route files. The command line and the pages need only the names here."""

from poicore.geo.readers.city_file import SavedCity, saved_city, to_geojson
from poicore.geo.readers.pois import PoiFile, chosen_columns, preview, read_pois
from poicore.geo.readers.routes import line_properties, read_routes
from poicore.geo.readers.step4_columns.guess import Columns
from poicore.geo.readers.step4_columns.layout import Layout
from poicore.geo.readers.step4_columns.route_names import LineProperties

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
