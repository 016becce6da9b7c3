from poicore.sandbox.presets import DEFAULT_PRESET, preset

START = preset(DEFAULT_PRESET)


def costs(draft):
    return [path.cost for path in draft.scenario.paths]
