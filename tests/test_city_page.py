"""The Your city page under Streamlit's AppTest."""

from tests.test_pages import checked, open_page, upload
from tests.test_readers import collection
from tests.test_real_files import MILL, RIDGE


def test_picking_the_name_rescues_a_file_of_too_many_lines():
    lines = [
        ("LineString", line, {"linha": name, "trecho": f"T{n}"})
        for n in range(40)
        for name, line in (("Mill", MILL), ("Ridge", RIDGE))
    ]
    app = upload(open_page("city"), "upload:routes.geojson", collection(*lines))
    assert "pick the property that names them" in app.error[0].value
    assert app.main.selectbox[0].options == ["linha", "trecho"]
    checked(app.main.selectbox[0].set_value("linha").run())
    assert not app.error
    assert "Paths read: 2" in app.info[-1].value
