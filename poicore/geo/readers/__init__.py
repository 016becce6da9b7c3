"""Read a user's file of PoIs or of routes. The command line and the pages need only these names.

Start at `pois.py` or `routes.py`. Each takes a file through the same five steps:

1. Open, in `step1_open/`. `unpack.py` takes off gzip and zip wrappers, and decodes the text.
2. Recognise, in `step2_recognise/`. `by_content.py` tells the format, for which `json_lists.py`
   finds where a JSON file keeps its records.
3. Records, in `step3_records/`. `by_format.py` has the format's own reader stream the file, as the
   rows of a table or the features of a map.
4. Columns, in `step4_columns/`. For PoIs, `table.py` makes rows of any records, `find_header.py`
   gives them a `layout.py`, and `choose.py` picks the columns, with `guess_axes.py`. For routes,
   `route_names.py` picks the property that names them.
5. Places, in `step5_places/`. For PoIs, `poi_places.py` gathers what `row_reader.py` makes of each
   row, with `axis_columns.py` and `counts.py`. For routes, `route_lines.py` collects the lines, and
   `route_groups.py` decides which of them make one route.

A step imports only earlier steps and the four folders below them, which `lint-imports` checks.
`formats/` has a file for each format. `parsers/` has the JSON and XML streams that the formats
share, and `cells/` reads the text of one cell. `common/` has what all of them use: rows, features,
zip archives and the words that name columns. `city_file.py` is the one format that is also written.

The parsers are our own because a whole class shares one small process, and the usual libraries
need far more memory. Pyogrio took 635 MB and calamine 324 MB, on files that these readers read in
122 MB and 44 MB.

To add a format, give it a file in `formats/` that yields rows or features, a name and a way to be
recognised in `step2_recognise/by_content.py`, and a case in `step3_records/by_format.py`.
"""

from poicore.geo.readers.city_file import SavedCity, read_saved_city, to_geojson
from poicore.geo.readers.pois import parse_column_choice, preview_table, read_pois
from poicore.geo.readers.routes import (
    RouteFile,
    read_line_properties,
    read_route_files,
    read_routes,
)
from poicore.geo.readers.step4_columns.choose import Columns
from poicore.geo.readers.step4_columns.layout import Layout
from poicore.geo.readers.step4_columns.route_names import LineProperties
from poicore.geo.readers.step5_places.poi_places import PoiFile

__all__ = [
    "Columns",
    "Layout",
    "LineProperties",
    "PoiFile",
    "RouteFile",
    "SavedCity",
    "parse_column_choice",
    "preview_table",
    "read_line_properties",
    "read_pois",
    "read_route_files",
    "read_routes",
    "read_saved_city",
    "to_geojson",
]
