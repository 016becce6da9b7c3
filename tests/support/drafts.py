"""The draft that the sandbox's tests start from, and a way to read a draft's costs."""

from poicore.sandbox.presets import DEFAULT_PRESET, preset

DEFAULT_DRAFT = preset(DEFAULT_PRESET)


def scenario_costs(draft):
    """The cost of each path in the draft's scenario."""
    return [path.cost for path in draft.scenario.paths]
