"""What a class did under one mechanism, in words for the lesson's step about that mechanism."""

from poicore.classroom.results import mechanism_averages, played_rounds
from poicore.classroom.teacher import Teacher
from poicore.formatting import count_with_noun, percent, unique_labels
from poicore.sandbox.presets import load_case
from poicore.scenario import Scenario
from poicore.ui.palette import mechanism_label


def describe_class_result(
    teacher: Teacher, mechanism_name: str, scenario: Scenario | None = None
) -> str | None:
    """The class's averages as plain text. None if it has not played this scenario with this rule.

    The default scenario is the class game.
    """
    room, history = teacher.history()
    if room.scenario != (scenario or load_case("class-game")):
        return None
    averages = mechanism_averages(played_rounds(room, history))
    average = next((each for each in averages if each.mechanism == mechanism_name), None)
    if average is None:
        return None

    # With two paths the lesson speaks of the first one, and with more of the busiest.
    path = 0 if len(average.flow) == 2 else int(average.flow.argmax())
    path_name = unique_labels(room.scenario.path_names)[path]
    welfare = percent(average.welfare / average.optimal_welfare)
    drivers_got = percent(average.mean_payoff / average.optimal_welfare)
    return (
        f"Your class played {count_with_noun(average.round_count, 'round')} under "
        f"{mechanism_label(mechanism_name)}. On average, {percent(average.flow[path])} of the "
        f"class took {path_name}. Welfare was {welfare} of the best possible. "
        f"Drivers got {drivers_got} of the best possible."
    )
