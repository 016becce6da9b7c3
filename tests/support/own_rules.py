from poicore import solve
from tests.support.oracle import build

TWINS = build([0, 0], [1000, 1000], [1], [[1, 1]])


def found(scenario, rule):
    return next(iter(solve(scenario, rule).mechanisms.values()))


def worst_share(scenario, rule):
    return found(scenario, rule).worst.delivered / solve(scenario, []).optimum.welfare
