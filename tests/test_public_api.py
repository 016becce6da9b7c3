"""What a notebook relies on: help, copies of results, the sweep, and clear refusals."""

import copy
import doctest
import inspect
import io
import pickle
import subprocess
import sys
from dataclasses import replace
from importlib.resources import files

import numpy as np
import pandas as pd
import pytest

import poicore
from poicore import Concave, InputError, Path, Rule, Scenario, UserType, solve, sweep
from poicore.cli import main
from poicore.sandbox.presets import load_case
from poicore.studies.paper.experiments import heatmap

GAME = load_case("two-paths")


@pytest.mark.parametrize("name", poicore.__all__)
def test_help_gives_every_parameter_and_an_example(name):
    public = getattr(poicore, name)
    assert doctest.DocTestParser().get_examples(public.__doc__)
    parameters = [] if public is InputError else inspect.signature(public).parameters
    assert [each for each in parameters if f" {each}: " not in public.__doc__] == []


def test_the_package_gives_its_version_and_is_marked_as_typed(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"poicore {poicore.__version__}\n"
    assert files("poicore").joinpath("py.typed").is_file()


def through_pickle(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("duplicate", [through_pickle, copy.deepcopy, copy.copy])
def test_a_copy_of_a_solution_is_whole_and_still_read_only(duplicate):
    solution = solve(GAME, ["air", "asp", Rule("Own", access=lambda path: 1 - path.flow)])
    twin = duplicate(solution)
    assert twin.to_dict() == solution.to_dict()
    assert twin.scenario == GAME
    assert not twin.optimum.flow.flags.writeable
    assert not twin.mechanisms["air"].worst.flow_by_type.flags.writeable
    with pytest.raises(TypeError):
        twin.mechanisms["air"] = None
    with pytest.raises(TypeError):
        twin.mechanisms["asp"].parameters["tau"] = 0


def test_a_worst_game_can_be_pickled():
    worst = poicore.worst_game("none", paths=2)
    assert repr(through_pickle(worst)) == repr(worst)


def test_the_sweep_is_the_commands_table(capsys):
    main(["sweep", "--draws", "2", "--seed", "3"])
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out))
    pd.testing.assert_frame_equal(sweep(draws=2, seed=3), printed)


def test_a_rule_is_swept_on_the_same_games_as_a_named_mechanism():
    table = sweep([Rule("Idle"), "none"], draws=1).set_index("mechanism")
    assert table.loc["Idle"].to_numpy() == pytest.approx(table.loc["none"].to_numpy(), abs=1e-6)


def test_lifting_air_changes_what_drivers_get_and_not_welfare():
    air = sweep("air", draws=np.int64(2))
    lifted = sweep("air-lifted", draws=2)
    assert lifted["welfare_over_ub"].to_numpy() == pytest.approx(air["welfare_over_ub"])
    assert (lifted["mean_payoff_over_ub"] > 3 * air["mean_payoff_over_ub"]).all()


def test_the_sweep_warns_of_the_games_that_it_leaves_out(monkeypatch):
    solved = heatmap("none", draws=2, seed=0)
    welfare = solved.welfare.copy()
    welfare[0, 0] = np.nan
    partly_solved = replace(solved, welfare=welfare)
    monkeypatch.setattr("poicore.studies.paper.sweep.heatmap", lambda *_: partly_solved)
    with pytest.warns(UserWarning, match="none: no equilibrium was found in 2 of the 200 games"):
        table = sweep("none")
    assert table["welfare_over_ub"].isna().sum() == 1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: solve([GAME, GAME]), "one call for each game"),
        (lambda: solve("game.json"), "load_scenario first"),
        (lambda: solve(None), "expected one Scenario"),
        (lambda: solve(GAME, GAME), "a name or a Rule"),
        (lambda: poicore.scenario_to_json([GAME]), "expected one Scenario"),
        (lambda: poicore.load_scenario(GAME), "the name of a file"),
        (lambda: Scenario(Path("A", 0, 9), GAME.types), "paths must be a list"),
        (lambda: Scenario([("A", 0, 9), ("B", 1, 9)], GAME.types), "must be a poicore.Path"),
        (lambda: Scenario(GAME.paths, [[1, 1]]), "must be a UserType"),
        (lambda: UserType("A", 1, 0.5), "preferences must be a list"),
        (lambda: UserType("A", 1, {0: 7, 1: 3}), "preferences must be a list"),
        (lambda: Scenario(GAME.paths, GAME.types, Concave(lambda x: x)), "raised TypeError"),
        (lambda: sweep(GAME), "a name or a Rule"),
        (lambda: sweep([]), "at least one"),
        (lambda: sweep(["air", "magic"]), "unknown mechanism"),
        (lambda: sweep([Rule("air"), "air"]), "both named"),
        (lambda: sweep(draws=0), "draws must be from 1 to 2000"),
        (lambda: sweep(draws=2.5), "draws must be a whole number"),
        (lambda: sweep(seed=-1), "seed must be from 0"),
    ],
)
def test_a_mistaken_call_gets_an_input_error_that_names_the_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_a_scenario_from_another_process_is_found_in_this_ones_caches():
    program = (
        "import pickle, sys, poicore; game = poicore.los_angeles(); hash(game); "
        "sys.stdout.buffer.write(pickle.dumps(game))"
    )
    sent = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout
    assert pickle.loads(sent) in {poicore.los_angeles()}
