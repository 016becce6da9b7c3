"""A spreadsheet does not take an exported name for a formula."""

from poicore.files.csv_export import to_csv


def test_names_stay_text_in_csv():
    rows = [{"name": name, "value": -1.5} for name in ("=1+1", " @SUM(A1)", "a,b")]
    assert to_csv(rows) == "name,value\n'=1+1,-1.5\n' @SUM(A1),-1.5\n\"a,b\",-1.5\n"
