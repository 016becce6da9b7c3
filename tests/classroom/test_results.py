"""A class's averages, and its results as a table."""

import pytest

from poicore.classroom.results import mechanism_averages, played_rounds, rescored
from poicore.classroom.teacher import open_room
from tests.support.rooms import (
    GAME,
    SUNSET,
    WILSHIRE,
    csv_rows,
    play_round,
    play_splits,
    seat_students,
)


@pytest.mark.parametrize(("answered", "counted_rounds"), [(2, 1), (14, 1), (15, 2)])
def test_a_round_that_most_missed_is_in_the_csv_but_in_no_average(
    teacher, answered, counted_rounds
):
    students = seat_students(teacher, 29)
    play_round(teacher, dict.fromkeys(students, WILSHIRE))
    play_round(teacher, dict.fromkeys(students[:answered], SUNSET))
    (average,) = mechanism_averages(played_rounds(*teacher.history()))
    assert average.round_count == counted_rounds
    assert average.flow[SUNSET] == (counted_rounds - 1) / 2
    second_round = [row for row in csv_rows(teacher) if (row["round"], row["bot"]) == ("2", "0")]
    assert sum(row["payoff"] != "" for row in second_round) == answered


def test_rescoring_as_lifted_air_gives_what_playing_it_would(store):
    teacher = open_room(store, GAME, "", ["air", "air-lifted"], rounds_each=2)
    play_splits(teacher, 29, on_sunset=[7, 18, 7, 18])
    air, lifted = mechanism_averages(played_rounds(*teacher.history()))
    payoffs = [float(row["payoff"]) for row in csv_rows(teacher) if row["mechanism"] != "air"]
    assert rescored(air, GAME, "air-lifted").mean_payoff == pytest.approx(sum(payoffs) / 58)
    assert lifted.welfare == pytest.approx(air.welfare) and lifted.hidden < air.hidden / 2
