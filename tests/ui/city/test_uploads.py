"""Uploading PoIs, routes and saved cities on the Your city page."""

import pytest

from poicore.ui.city import poi_upload, upload_cache
from poicore.ui.city.drawing import Drawing
from tests.support.locations import ROOT
from tests.support.pages import checked, draft_of, markdown_of, open_page, upload
from tests.support.sample_files import MILL, RIDGE, collection, gpx, gpx_track


def test_picking_the_name_rescues_a_file_of_too_many_lines():
    lines = []
    for section in range(40):
        for name, points in (("Mill", MILL), ("Ridge", RIDGE)):
            lines.append(("LineString", points, {"linha": name, "trecho": f"T{section}"}))
    app = upload(open_page("city"), "upload:routes.geojson", collection(*lines))
    assert "pick the property that names them" in app.error[0].value
    assert app.main.selectbox[0].options == ["linha", "trecho"]
    checked(app.main.selectbox[0].set_value("linha").run())
    assert not app.error
    assert "You have 2 paths" in app.info[-1].value


def test_a_visitors_city_drives_their_game_and_nobody_elses():
    app = open_page("city")
    app.toggle("samples").set_value(True).run()
    checked(app.button("play").click().run())
    assert draft_of(app).scenario.path_names == ("River Road", "Market Street", "Garden Avenue")
    assert "Your own PoIs" in markdown_of(app)
    assert "under Your city" in markdown_of(open_page("map", **app.query_params))
    app.switch_page(str(ROOT / "pages/city.py")).run()
    assert app.slider("own_reach:300").value == 300


@pytest.mark.parametrize("uploader_key", ["upload:pois.csv", "upload:routes.geojson"])
def test_a_saved_city_opens_from_either_box(uploader_key):
    saved_city = (ROOT / "tests/fixtures/city-v1.geojson").read_bytes()
    app = upload(open_page("city"), uploader_key, saved_city)
    assert app.slider[0].value == 120
    assert not app.warning
    checked(app.button("play").click().run())
    assert [path.pois for path in draft_of(app).scenario.paths] == [3, 2]
    assert "Made up" in markdown_of(app)


def test_the_server_parses_one_upload_at_a_time(monkeypatch):
    locked_at_each_read = []
    read_pois = poi_upload.read_pois

    def recording_read_pois(*arguments):
        locked_at_each_read.append(upload_cache._parsing_lock.locked())
        return read_pois(*arguments)

    monkeypatch.setattr(poi_upload, "read_pois", recording_read_pois)
    upload(open_page("city"), "upload:pois.csv", b"lat,lon\n34.098,-118.33")
    assert locked_at_each_read == [True]
    assert not upload_cache._parsing_lock.locked()


def test_swapped_columns_can_be_picked_by_hand():
    swapped = b"lat,lon\n-118.33,34.098\n-118.32,34.069\nx,y"
    app = upload(open_page("city"), "upload:pois.csv", swapped)
    assert "swapped" in app.error[0].value
    app.main.selectbox[0].set_value(1)
    checked(app.main.selectbox[1].set_value(0).run())
    assert "has 2 PoIs at 2 places" in markdown_of(app)
    assert "1 row of the PoI file could not be used" in app.warning[0].value
    assert app.dataframe[0].value["Line"].tolist() == [4]


POIS_ON_MILL_AND_RIDGE = b"lat,lon\n" + b"47.322,8.15\n" * 3 + b"47.29,8.15\n" * 4


def played_paths(app):
    """Press Play, and return the number of PoIs on each path, by its name."""
    checked(app.button("play").click().run())
    return {path.name: path.pois for path in draft_of(app).scenario.paths}


def test_several_route_files_make_one_city():
    app = upload(open_page("city"), "upload:pois.csv", POIS_ON_MILL_AND_RIDGE)
    files = [
        (name, gpx(gpx_track(line)), "text/plain")
        for name, line in (("Mill.gpx", MILL), ("Ridge.gpx", RIDGE))
    ]
    checked(app.file_uploader("upload:routes.geojson").set_value(files).run())
    assert played_paths(app) == {"Mill": 3, "Ridge": 4}


def test_the_city_comes_first_and_the_notes_are_folded():
    app = open_page("city")
    checked(app.toggle("samples").set_value(True).run())
    keys = [getattr(element, "key", None) for element in app.main]
    assert keys.index("play") < keys.index("upload:pois.csv")
    assert not app.warning
    assert not app.info
    (notes,) = [box for box in app.expander if box.label == "How your city was made"]
    assert "Latitude from" in notes.markdown[0].value
    assert not notes.proto.expanded


def test_a_warning_that_changes_the_result_is_not_folded():
    lines = [(MILL[:3], "Mill"), (MILL[2:], "Mill"), (RIDGE, "Ridge")]
    routes = collection(*(("LineString", line, {"name": name}) for line, name in lines))
    app = upload(open_page("city"), "upload:pois.csv", POIS_ON_MILL_AND_RIDGE)
    upload(app, "upload:routes.geojson", routes)
    (warning,) = app.warning
    assert "were joined" in warning.value


def test_drawn_paths_outlast_a_refusal_and_take_a_file_of_pois(overpass_reply):
    overpass_reply["set"](status=403)
    app = open_page("city")
    lines = [[(lat, lon) for lon, lat in line] for line in (MILL, RIDGE)]
    app.session_state["drawing"] = Drawing(lines)
    app.toggle("draw_city").set_value(True).run()
    checked(app.button("fetch").click().run())
    assert "Your paths are still here" in app.error[0].value
    app.toggle("draw_city").set_value(False).run()
    upload(app, "upload:pois.csv", POIS_ON_MILL_AND_RIDGE)
    assert played_paths(app) == {"Path 1": 3, "Path 2": 4}
