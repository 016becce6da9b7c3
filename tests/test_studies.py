import numpy as np
import pytest

from poicore import Power, los_angeles
from poicore.arrays import normalised
from poicore.mechanisms import MECHANISMS
from poicore.sandbox.presets import load_case
from poicore.sandbox.rescaling import weights_of, with_path_weight
from poicore.studies.mechanisms import air_rounds, asp_payments, day_by_day, two_paths
from poicore.studies.paper import claim_checks, claims, experiments
from poicore.studies.paper.random_games import draw_games
from tests.oracle import build
from tests.test_docs import sample


def test_the_sweeps_games_have_the_stated_maxima():
    games = experiments.grid_games(3, 0)
    assert games.weights.max(axis=1).reshape(10, 30) == pytest.approx(
        np.tile(experiments.MAX_WEIGHTS, (30, 1)).T
    )
    assert np.ptp(games.costs, axis=1).reshape(10, 10, 3)[4, :, 1] == pytest.approx(
        experiments.MAX_COSTS
    )
    assert games.preferences.sum(axis=2) == pytest.approx(1)


def test_the_cheapest_paths_weight_can_be_raised_or_lowered():
    games, targets = (
        draw_games(np.random.default_rng(0), np.full(40, 50.0)),
        np.linspace(0.05, 0.75, 40),
    )
    table = with_path_weight(games.shares, games.preferences, normalised(games.costs == 0), targets)
    assert weights_of(games.shares, table)[games.costs == 0] == pytest.approx(targets)


@pytest.mark.parametrize("name", [*MECHANISMS, "air-own-round"])
def test_every_game_of_the_sweep_is_certified(name):
    sample = experiments.heatmap(name, 4, 1)
    assert sample.unsolved == 0
    ratios = sample.welfare / sample.ub
    assert sample.error("welfare", "ub") == pytest.approx(ratios.std(axis=2, ddof=1) / 2)


@pytest.mark.exhaustive
def test_claims_get_the_expected_verdicts():
    verdicts = [claim.judge(sample).status for claim in claims.CLAIMS]
    part, no = "Holds in part", "Does not hold"
    assert verdicts == [
        "Holds",
        "Holds",
        part,
        no,
        no,
        no,
        part,
        no,
        part,
        no,
        "Roughly reproduced",
        "Not reproduced",
        "Not reproduced",
    ]


def test_a_card_says_what_it_computes(monkeypatch):
    assert "fails here" in claim_checks.many_path_asp(None).reason
    assert "the reverse" in claim_checks.concavity(None).reason
    # One dear path and no overlap: the lemma holds, and pooling gathers as much as spreading.
    kind = build([9, 0, 0, 0, 0, 0], [100] * 6, [1], [[9, 1, 1, 1, 1, 1]], Power(1))
    monkeypatch.setattr(claim_checks, "load_case", lambda name: kind)
    lemma, step = claim_checks.many_path_asp(None), claim_checks.concavity(None)
    assert (lemma.status, step.status) == ("Holds", "Holds")
    assert "holds here" in lemma.reason and "the reverse" not in step.reason


def test_the_verdict_on_complexity_does_not_rest_on_our_optimiser(monkeypatch):
    monkeypatch.setattr(claim_checks, "compare", None)
    assert claim_checks.hardness(None).reason.startswith("This is an argument")


def test_both_mechanisms_raise_average_welfare_on_the_heatmaps():
    none, air, asp = (
        experiments.heatmap(name, 5, 0).welfare.mean() for name in ("none", "air", "asp")
    )
    assert none < min(air, asp)


def test_two_starts_end_in_different_basins():
    game = load_case("two-basins")
    even, crowded = (
        day_by_day.adapt(game, "air", start(game))
        for start in (day_by_day.even_start, day_by_day.crowded_start)
    )
    assert even.settled and crowded.settled
    assert (even.flows[-1, 0], crowded.flows[-1, 0]) == pytest.approx((0.47, 0), abs=2e-3)


@pytest.mark.parametrize("name", MECHANISMS)
def test_regret_falls_under_every_mechanism(name):
    run = day_by_day.adapt(los_angeles(), name, np.eye(6)[0])
    assert run.regrets[-1] < run.regrets[0] / 100
    assert run.flows.sum(axis=1) == pytest.approx(1)


def test_a_run_that_is_still_drifting_is_not_called_settled():
    assert not day_by_day.adapt(
        build([0.001, 0], [1000] * 2, [1], [[1, 1]]), "none", np.ones(2)
    ).settled


def test_rounds_multiply_to_the_access():
    found, left = air_rounds.solve_air_rounds(los_angeles()), 1
    for step in found.rounds:
        assert found.outcome.access[step.path] == pytest.approx(left * step.own)
        left *= step.rest
    assert found.outcome.access[found.innermost[0]] == pytest.approx(left)


@pytest.mark.parametrize("theta", [0, 5, 15, 50])
@pytest.mark.parametrize("tau", [0, 2, 99])
def test_any_thresholds_by_hand_are_solved_and_do_not_beat_the_tuned_ones(theta, tau):
    worst = asp_payments.by_hand(los_angeles(), theta, tau).equilibria.worst
    assert worst.welfare <= asp_payments.by_tuning(los_angeles()).equilibria.worst.welfare + 1e-6


def test_a_charge_is_feasible_just_when_its_flow_lies_between_x_low_and_x_high():
    tolls = two_paths.tolls(build([300, 0], [1000] * 2, [1, 1], [[9, 1], [1, 9]]))
    between = (tolls.low <= tolls.flows + 1e-9) & (tolls.flows <= tolls.high + 1e-9)
    assert between.tolist() == (tolls.taus <= tolls.feasible_up_to).tolist()
    assert 0 < tolls.feasible_up_to < 300 and tolls.low[between].max() > 0
