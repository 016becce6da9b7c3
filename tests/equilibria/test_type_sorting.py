import numpy as np
import pytest

from poicore.equilibria.logit_path import logit_limit
from poicore.games import Games
from poicore.geo.los_angeles import paper_paths
from poicore.mechanisms.air import Air
from poicore.mechanisms.base import Proposal
from poicore.sandbox.draft import Draft
from poicore.solver import equilibrium
from poicore.studies.paper import experiments


def test_the_shortcut_ends_where_the_logit_path_does():
    rule = Air(experiments.grid_games(2, 5))
    quick = rule.shortcut()[0].sum(axis=1)
    slow = logit_limit(rule.ranked, rule.smooth_access, np.arange(200), np.zeros((200, 6)), 3)[
        0
    ].sum(axis=1)
    taken = np.isfinite(quick).all(axis=1)
    assert taken.sum() > 150
    assert quick[taken] == pytest.approx(slow[taken], abs=1e-6)


@pytest.mark.parametrize("paths", [6, 12])
def test_sorting_finds_the_logit_limit_where_paths_go_unused(paths):
    city = Draft.drawn(paper_paths()).with_path_count(paths)
    games = Games.of(*(city.with_seed(n).with_max_cost(200 + 5 * n).scenario for n in range(60)))
    rule = Air(games)
    quick = equilibrium(rule)
    limit = logit_limit(rule.ranked, rule.smooth_access, np.arange(60), np.zeros((60, paths)))
    slow = rule.check(Proposal(rule.order.undo(limit[0]), limit[1]))
    rows = (quick.method == "type sorting") & (quick.flow == 0).any(axis=1) & slow.certified
    assert rows.sum() > 30
    assert quick.flow[rows] == pytest.approx(slow.flow[rows], abs=1e-6)
    assert quick.access[rows] == pytest.approx(slow.access[rows], abs=1e-5)
