"""What one seat sees of its room."""

from poicore.classroom.teacher import open_room
from tests.support.rooms import GAME, SUNSET, WILSHIRE, play_round, seat_students


def test_a_phone_ends_on_its_place_among_its_own_type(store):
    teacher = open_room(store, GAME, "", ["none"], rounds_each=1)
    students = seat_students(teacher, 6)
    paths = dict.fromkeys(students, WILSHIRE)
    paths[students[0]] = SUNSET
    play_round(teacher, paths)
    standings = [student.seat_and_read_turn().standing for student in students]
    assert [standing.place for standing in standings] == [3, 1, 1, 1, 1, 1]
    assert [standing.out_of for standing in standings] == [3] * 6
