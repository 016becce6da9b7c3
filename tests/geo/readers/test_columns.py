import pytest

from poicore.errors import ColumnsError
from poicore.geo.readers.pois import chosen_columns, read_pois
from tests.support.sample_files import PLACES, table


@pytest.mark.parametrize(
    ("data", "cause", "columns"),
    [
        (table("Beds,Rating", "{n}0,{n}.5"), "no column holds", None),
        (table("Site,Mean,Price", "A,4.{n}123,{n}0.5123"), "no column holds", None),
        (table("Site,Ost-Wert,Hoch", "A,{lon},{lat}"), "which of 'Ost-Wert' and 'Hoch'", "3,2"),
        (
            table("a,where", 'A,"[{lon}, {lat}]"'),
            "which number in 'where'",
            "where (second),where (first)",
        ),
        (table("from,to", '"{lat}, {lon}","48.{n}001, 9.0001"'), "more than one column", "3,4"),
        (table("lat,lon", "47,3{n},8,1{n}"), "wider than the header", None),
        (table("lat,lon", "{lon} E,{lat} N"), "swapped", "lon,lat"),
    ],
)
def test_where_nothing_settles_it_we_ask_and_the_answer_is_used(data, cause, columns):
    with pytest.raises(ColumnsError, match=cause):
        read_pois(data)
    if columns:
        assert read_pois(data, chosen_columns(data, columns)).places.points.tolist() == PLACES


def test_unknown_names_are_settled_by_values_beyond_the_poles():
    data = table("name,foo,bar", "A,-11{lon},{lat}")
    assert read_pois(data).places.points[0].tolist() == [47.3101, -118.1202]
