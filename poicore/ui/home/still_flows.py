"""Why a slider cannot move some mechanisms' drivers. Each reason follows from a rule itself."""

import html

from poicore.mechanisms.slider_rule import RULE_SLIDERS
from poicore.sandbox.sliders import Slider
from poicore.solver import Which
from poicore.ui.home.what_if_chart import slider_title

# In these, {} stands for the slider's name.
_OWN_RULE = "{} changes only your own rule, so the other mechanisms stay as they are."
_NO_MECH_IGNORES_IT = (
    "{} can change No-Mech's welfare, but cannot move its drivers, who look only at cost."
)
_NO_MECH_IGNORES_THE_GAP = (
    "{} moves No-Mech's drivers only at 0, because they take the cheapest path however little it "
    "saves."
)
_NO_MECH_NEEDS_A_NEW_CHEAPEST = "{} moves No-Mech's drivers only if the cheapest path changes."

_ASP_IGNORES_THE_CURVE = (
    "Nor can it move ASP's drivers, because ASP sets its payments from the costs and from which "
    "path has the most weight."
)
_ASP_NEEDS_A_NEW_FAVOURITE = (
    "ASP looks at which path has the most weight, so its drivers move only when another path "
    "overtakes that one."
)
_ASP_SCALES_WITH_THE_COSTS = (
    "The same is true of ASP's drivers, because its payments grow in step with the costs."
)


def explain_still_flows(slider: Slider, which: Which) -> str:
    """Say in HTML which mechanisms' flows this slider cannot move, and why. It may be empty."""
    return _reasons(slider, which).format(f"“{html.escape(slider_title(slider))}”")


def _reasons(slider: Slider, which: Which) -> str:
    draft = slider.base_draft
    if slider.key in RULE_SLIDERS:
        return _OWN_RULE
    if slider.key == "paths":
        return ""

    # Where a mechanism has many equilibria, any slider can change which is the worst or the best.
    has_one_cheapest = draft.costs.count(min(draft.costs)) == 1
    if which != "typical" and (not has_one_cheapest or slider.key.startswith("cost")):
        return ""
    # On two paths, ASP chooses its charge from the optimum, which depends on everything.
    asp_follows_costs = which == "typical" and draft.path_count > 2

    if slider.key.startswith("cost"):
        return _NO_MECH_NEEDS_A_NEW_CHEAPEST
    if slider.key == "max_cost":
        no_mechanism, asp = _NO_MECH_IGNORES_THE_GAP, _ASP_SCALES_WITH_THE_COSTS
    elif slider.key in ("drivers", "exponent"):
        no_mechanism, asp = _NO_MECH_IGNORES_IT, _ASP_IGNORES_THE_CURVE
    else:  # the weights, and the types of driver
        no_mechanism, asp = _NO_MECH_IGNORES_IT, _ASP_NEEDS_A_NEW_FAVOURITE
    return f"{no_mechanism} {asp}" if asp_follows_costs else no_mechanism
