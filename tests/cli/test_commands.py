"""Each command of the command line, and how it refuses bad input."""

import csv
import json
import re
import subprocess
import sys

import pytest

from poicore.cli import main
from poicore.mechanisms import MECHANISMS
from tests.support.locations import ROOT

CASE = str(ROOT / "data/cases/two-paths.json")
POIS = str(ROOT / "data/samples/pois.csv")
ROUTES = str(ROOT / "data/samples/routes.geojson")
OUTCOME_KEYS = {
    "flow",
    "flow_by_type",
    "access",
    "charge",
    "welfare",
    "delivered",
    "balance",
    "regret",
    "min_payoff",
    "mean_payoff",
}


@pytest.fixture
def run(capsys):
    """A function that runs a command, which must succeed, and returns what it printed."""

    def output(*arguments):
        assert main(arguments) == 0
        return capsys.readouterr().out

    return output


def test_solve_prints_a_table_of_the_default_scenario():
    text = subprocess.check_output([sys.executable, "-m", "poicore", "solve"], cwd=ROOT, text=True)
    assert all(word in text for word in ("Sunset Blvd", "Optimum welfare", *MECHANISMS))


def test_solve_prints_one_line_of_strict_json_a_file(run):
    lines = run("solve", CASE, CASE.replace("two-paths", "surplus"), "--json").splitlines()
    solutions = [json.loads(line, parse_constant=pytest.fail) for line in lines]
    assert len(solutions) == 2
    two_paths = solutions[0]["mechanisms"]
    surplus = solutions[1]["mechanisms"]
    assert list(two_paths) == list(MECHANISMS)
    for equilibria in two_paths.values():
        for which in ("typical", "worst", "best"):
            assert set(equilibria[which]) == OUTCOME_KEYS
    assert set(two_paths["asp"]["parameters"]) == {"tau"}
    assert surplus["asp"]["parameters"] == {"tau": 0, "omega": 1, "theta": 9}


def test_solve_gives_the_scoreboard_of_the_mechanisms_named(run):
    text = run("solve", "--mechanisms", "air-lifted, asp,sliders:0,0,0,1")
    rows = [re.split(r"  +", line) for line in text.splitlines()]
    header = rows[2]
    typical = {row[0]: dict(zip(header, row, strict=True)) for row in rows if "typical" in row}
    assert list(typical) == ["air-lifted", "asp", "sliders:0,0,0,1"]
    scoreboard = ["welfare", "hidden", "app keeps", "drivers get"]
    assert [typical["air-lifted"][column] for column in scoreboard] == ["286", "23.8", "0", "263"]
    assert [typical["asp"][column] for column in scoreboard] == ["305", "0", "21.4", "284"]


def test_the_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert re.fullmatch(r"poicore \d+\.\d+\.\d+\n", capsys.readouterr().out)


def test_sweep_is_seeded_csv(run):
    text = run("sweep", "--draws", "2", "--seed", "3")
    assert text.startswith(
        "mechanism,max_weight,max_cost,welfare_over_ub,delivered_over_ub,welfare_over_optimum,delivered_over_optimum,"
        "mean_payoff_over_ub,mean_payoff_over_optimum\n"
    )
    rows = list(csv.DictReader(text.splitlines()))
    assert len(rows) == 300
    assert all(0 < float(row["welfare_over_optimum"]) <= 1 for row in rows)
    assert text == run("sweep", "--draws", "2", "--seed", "3")
    assert text != run("sweep", "--draws", "2")


def test_pois_counts_along_routes_and_solves_the_game(run):
    summary = json.loads(run("pois", POIS, "--routes", ROUTES, "--json", "--within", "2000"))
    assert list(summary) == ["count", "skipped", "bounds", "per_route", "length_m", "ends"]
    assert summary["count"] == sum(summary["per_route"].values()) == 6464
    assert "Optimum welfare" in run("pois", POIS, "--routes", ROUTES)
    assert json.loads(run("pois", POIS, "--json", "--columns", "lat,lon"))["count"] == 150


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "required"),
        (["fly"], "invalid choice"),
        (["solve", CASE, "missing.json"], "missing.json: cannot read"),
        (["solve", str(ROOT)], "cannot read"),
        (["solve", POIS], "not valid JSON"),
        (["solve", "--mechanisms", "air,magic"], "unknown mechanism 'magic'"),
        (["sweep", "--draws", "0"], "--draws"),
        (["sweep", "--seed", "-1"], "--seed"),
        (["sweep", "--mechanisms", "magic"], "unknown mechanism"),
        (["pois", POIS, "--routes", CASE], "no routes"),
        (["pois", POIS, "--columns", "lat,height"], "no column 'height'"),
        (["pois", ROUTES], "has no points"),
        (["gowalla", POIS], "no check-ins in central Los Angeles"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(capsys, arguments, cause):
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert printed.err.count("\n") == 1
    assert cause in printed.err
