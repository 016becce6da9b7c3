from concurrent.futures import ThreadPoolExecutor

import pytest

from poicore import InputError
from poicore.classroom.student import Student
from poicore.classroom.teacher import open_room
from tests.support.rooms import GAME, SUNSET, WILSHIRE, join, payoff_by_hand, play_round, rows_of


def test_a_round_with_a_double_tap_an_absentee_and_a_late_joiner(host):
    keen, absent = join(host, 2)
    host.next_round(0)
    for path in (1, 0, 0):
        keen.choose(1, path)
    (late,) = join(host, 1, 2)
    late.choose(1, 1)
    assert host.attendance().answered == 2 and rows_of(host) == [] and host.history()[1] == []
    for _ in range(2):
        host.close_round(1)
    with pytest.raises(InputError, match="round 1 had already closed"):
        absent.choose(1, 0)
    keen.choose(1, 0)  # sent again after the close, and already counted
    rows = rows_of(host)
    assert list(rows[0])[:7] == ["round", "mechanism", "seat", "type", "bot", "path", "payoff"]
    people = {row["seat"]: row for row in rows if row["bot"] == "0"}
    paths = [people[each.turn().seat.nickname]["path"] for each in (keen, absent, late)]
    assert len(rows) == 13 and paths == ["Sunset Blvd", "", "Wilshire Blvd"]
    on_sunset = sum(row["path"] == "Sunset Blvd" for row in rows)
    assert keen.turn().total == pytest.approx(payoff_by_hand("none", 0, 0, on_sunset, 12))
    for _ in range(2):
        host.next_round(1)
    with pytest.raises(InputError, match="round 1 had already closed"):
        absent.choose(1, 0)
    assert (host.room().round, host.attendance().answered) == (2, 0)
    assert [seat.joined for seat in host.room().students] == [0, 0, 1]
    assert host.attendance().late == 1


def test_a_choice_that_races_the_close_is_counted_or_refused(host):
    students = join(host, 30)
    host.next_round(0)

    def tap(each):
        try:
            if each is students[15]:
                host.close_round(1)
            each.choose(1, 0)
        except InputError:
            return None
        return each.turn().seat.nickname

    with ThreadPoolExecutor(8) as pool:
        acknowledged = set(pool.map(tap, students)) - {None}
    assert acknowledged == {r["seat"] for r in rows_of(host) if r["path"] and r["bot"] == "0"}
    assert 0 < len(acknowledged) < 30


def test_a_seat_is_taken_back_once_with_its_code_even_in_a_locked_room(host):
    scanner, own = join(host, 2)
    play_round(host, {scanner: SUNSET})
    first = scanner.turn()
    host.lock(True)
    with pytest.raises(InputError, match="no seat of room"):
        own.take_seat_back("CCCCCC")
    moved = own.take_seat_back(first.seat.seat_code)
    assert (moved.seat.nickname, moved.total) == (first.seat.nickname, first.total)
    assert host.room().students == [moved.seat] == [scanner.turn().seat]
    third = Student(host.store, own.code, "a third browser")
    with pytest.raises(InputError, match="no seat of room"):
        third.take_seat_back(first.seat.seat_code)
    assert third.take_seat_back(host.seat_code(first.seat.number)).total == first.total


def test_a_phone_ends_on_its_place_among_its_own_type(store):
    host = open_room(store, GAME, "", ["none"], 1)
    students = join(host, 6)
    play_round(host, {each: SUNSET if at == 0 else WILSHIRE for at, each in enumerate(students)})
    standings = [each.turn().standing for each in students]
    assert [(s.place, s.out_of) for s in standings] == [(3, 3), *[(1, 3)] * 5]
