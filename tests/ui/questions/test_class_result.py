"""What the lesson says of a class's own play."""

from poicore.classroom.teacher import open_room
from poicore.sandbox.presets import load_case
from poicore.ui.questions.class_result import describe_class_result
from tests.support.rooms import GAME, SUNSET, WILSHIRE, payoff_by_hand, play_round, seat_students

OPTIMUM = 1933  # the class game's best possible welfare


def test_the_result_is_of_that_mechanism_and_that_game_alone(store):
    teacher = open_room(store, GAME, "", ["air", "asp"], rounds_each=1)
    students = seat_students(teacher, 16)
    play_round(teacher, dict.fromkeys(students, WILSHIRE) | dict.fromkeys(students[:4], SUNSET))

    def mean_payoff(name):
        """The two types alternate, so each has two seats on Sunset and six on Wilshire."""
        total = sum(
            seats * payoff_by_hand(name, type_index, path, on_sunset=4, seat_count=16)
            for type_index in (0, 1)
            for path, seats in ((SUNSET, 2), (WILSHIRE, 6))
        )
        return total / 16

    assert describe_class_result(teacher, "air") == (
        "Your class played 1 round under AIR. On average, 25% of the class took Sunset Blvd. "
        f"Welfare was {mean_payoff('none') / OPTIMUM:.0%} of the best possible. Drivers got "
        f"{mean_payoff('air') / OPTIMUM:.0%} of the best possible."
    )
    assert describe_class_result(teacher, "asp") is None
    assert describe_class_result(teacher, "air", load_case("two-paths")) is None
