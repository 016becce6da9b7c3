"""The scene of each prediction, before and after its answer is revealed."""

from dataclasses import replace
from functools import cache

from poicore.formatting import number, percent
from poicore.mechanisms import mechanism
from poicore.studies.lesson import six_paths
from poicore.studies.lesson.class_game import SplitOutcome
from poicore.studies.lesson.every_split import outcomes_by_charge
from poicore.studies.lesson.predictions import (
    PredictionStep,
    Scoreboard,
    asp_charge,
    prediction_steps,
)
from poicore.ui.lesson import curves, stage
from poicore.ui.lesson.payoff_text import explain_value, type_name
from poicore.ui.lesson.scene import Scene, Stop
from poicore.ui.lesson.scoreboard import scoreboard_html
from poicore.ui.palette import mechanism_colour
from poicore.ui.pictures.roads import RoadColumn


@cache
def scene_for(key: str, revealed: bool) -> Scene:
    """The scene of the prediction with this key."""
    match key:
        case "six":
            return _air_on_six_scene(revealed)
        case "lift":
            return _lift_scene(revealed)
        case "asp-six":
            return _asp_on_six_scene(revealed)
        case "asp" if revealed:
            return _charge_scene()
        case _:
            return _split_scene(prediction_steps()[key], revealed)


def _split_scene(step: PredictionStep, revealed: bool) -> Scene:
    """The class game at every split. With the answer comes a curve, and drivers may switch."""
    before, after = step.scoreboards
    stops = []
    for outcome, drift in zip(step.outcomes, step.outcomes.drifts.tolist(), strict=True):
        stop = _class_game_stop(step, outcome, percent(outcome.flow), after if revealed else before)
        if revealed and step.shows_payoffs:
            stop = stop._replace(drift=drift)
        stops.append(stop)
    scene = Scene(stops, "Drivers on Sunset", start=step.start_split)
    if revealed:
        return replace(scene, end=step.end, curve_html=curves.answer_curve_html(step))
    return scene


def _charge_scene() -> Scene:
    """The class game's equilibrium under each of ASP's charges. It ends at the question's."""
    step = prediction_steps()["asp"]
    equilibria = {charge: each.worst for charge, each in outcomes_by_charge().items()}
    stops = [
        _class_game_stop(step, outcome, number(charge), "parts")
        for charge, outcome in equilibria.items()
    ]
    end = list(equilibria).index(asp_charge())
    marks = {end: f"ASP’s charge: {number(asp_charge())}"}
    curve_html = curves.charge_curve_html(list(equilibria.values()), marks)
    return Scene(stops, "Charge on Wilshire", end=end, curve_html=curve_html)


def _class_game_stop(
    step: PredictionStep, outcome: SplitOutcome, readout: str, scoreboard: Scoreboard
) -> Stop:
    """One outcome of the class game, with as much as the step shows of it."""
    roads = stage.two_roads_html(outcome, step.diners_only)
    scores = scoreboard_html({mechanism(step.mechanism).label: outcome.totals}, scoreboard)
    if not step.shows_payoffs:
        return Stop(roads + scores, readout)
    working = explain_value(outcome, f"a {type_name(outcome)}")
    return Stop(roads + stage.payoff_bars_html(outcome) + scores, readout, working)


def _air_on_six_scene(revealed: bool) -> Scene:
    """No-Mech beside AIR in Los Angeles. What drivers get comes with the answer."""
    names = ("none", "air")
    roads = stage.six_roads_html([_column(name) for name in names])
    scores = scoreboard_html(six_paths.totals_by_label(names), "parts" if revealed else "welfare")
    return Scene([Stop(roads + scores)])


def _lift_scene(revealed: bool) -> Scene:
    """AIR in Los Angeles at each lift. With the answer, the slider goes to its top."""
    stops = []
    for lift in six_paths.lifts():
        name = "air-lifted" if lift else "air"
        label = mechanism(name).label
        access = six_paths.lifted_access(lift)
        column = replace(_column("air"), access=access, title=label, colour=mechanism_colour(name))
        rows = six_paths.totals_by_label(["none", "air"])
        rows[mechanism("air-lifted").label] = six_paths.lifted_totals(lift)
        html = stage.six_roads_html([column]) + scoreboard_html(rows)
        stops.append(Stop(html, readout=percent(lift / 100)))
    return Scene(
        stops, "Added to every path’s share seen", end=len(stops) - 1 if revealed else None
    )


def _asp_on_six_scene(revealed: bool) -> Scene:
    """ASP in Los Angeles. Its row of the scoreboard, and the optimum, come with the answer."""
    column = _column("asp")
    names = ["none", "air", "air-lifted"]
    if revealed:
        column = replace(column, marks=six_paths.comparison().optimum.flow)
        names.append("asp")
    html = stage.six_roads_html([column]) + scoreboard_html(six_paths.totals_by_label(names))
    return Scene([Stop(html)])


def _column(name: str) -> RoadColumn:
    """The roads of Los Angeles under the mechanism with this name."""
    outcome = six_paths.comparison().outcomes[name]
    return stage.column_at(outcome, mechanism(name).label, mechanism_colour(name))
