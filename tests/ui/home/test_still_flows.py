"""Where the home page says that a slider cannot move a mechanism's drivers, it cannot."""

import itertools

import numpy as np
import pytest

from poicore.games import Games, PathOrder
from poicore.sandbox.presets import PRESETS, preset
from poicore.sandbox.sliders import all_sliders, find_slider
from poicore.studies.comparison import compare
from poicore.ui.home.still_flows import explain_still_flows
from tests.support.drafts import DEFAULT_DRAFT
from tests.support.sampling import sampled

CASES = list(itertools.product(PRESETS, ["typical", "worst"]))


def cheapest_paths(scenario):
    return tuple(Games.of(scenario).costs[0] == 0)


def has_costs(scenario):
    return bool(Games.of(scenario).costs.any())


def path_with_most_weight(scenario):
    return PathOrder.of_the_paper(Games.of(scenario)).order[0, 0]


def nothing(scenario):
    return None


# For each claim: its mechanism, and the only thing on which it lets that flow depend.
CLAIMS = {
    "cannot move its drivers": ("none", nothing),
    "No-Mech's drivers only at 0": ("none", has_costs),
    "only if the cheapest path changes": ("none", cheapest_paths),
    "Nor can it move ASP's": ("asp", nothing),
    "The same is true of ASP's": ("asp", has_costs),
    "only when another path overtakes": ("asp", path_with_most_weight),
}


@pytest.mark.parametrize("case", sampled(CASES, 2))
def test_a_flow_that_is_said_to_stay_does_stay(case):
    name, which = case
    checked = 0
    for slider in all_sliders(preset(name)).values():
        text = explain_still_flows(slider, which)
        scenarios = [slider.draft_at(stop).scenario for stop in slider.stops]
        results = compare(scenarios, ["none", "asp"], which)
        for claim, (mechanism, cause) in CLAIMS.items():
            if claim not in text:
                continue
            first_flows = {}
            for result in results:
                flow = result.outcomes[mechanism].flow
                first_flow = first_flows.setdefault(cause(result.scenario), flow)
                assert np.allclose(flow, first_flow, atol=1e-4), (slider.key, claim)
            checked += 1
    assert checked > 0 or which == "worst"


def test_the_number_of_drivers_is_said_not_to_move_asp():
    text = explain_still_flows(find_slider(DEFAULT_DRAFT, "drivers"), "typical")
    assert text.startswith("“Number of drivers” can change No-Mech's welfare, but cannot move")
    assert "Nor can it move ASP's drivers, because" in text
