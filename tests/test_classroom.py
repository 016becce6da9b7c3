"""The rules and the store, with no page in sight."""

import itertools
import re
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from poicore import InputError, los_angeles
from poicore.classroom import bots, results, seats, teacher
from poicore.classroom.equilibrium import class_equilibrium, is_nash
from poicore.classroom.instructions import instructions, path_terms, rule_in_words
from poicore.classroom.payoffs import fitted_mechanism, receipt, score_seating
from poicore.classroom.store import FILE_NAME
from poicore.classroom.student import Student
from poicore.classroom.teacher import Teacher, open_room
from poicore.formatting import number
from poicore.mechanisms import DEFAULT_MECHANISMS, MECHANISMS
from poicore.sandbox.presets import load_case, preset
from poicore.ui.classroom.closed_round import earnings, theory_in_words
from tests.harness import sampled
from tests.oracle import Model, awkward_scenario, build
from tests.rooms import GAME, SUNSET, WILSHIRE, join, play_out, play_round, rows_of

SIZES = (10, 12, 20, 30, 100)
ON_SUNSET = {"none": [1, 0, 0, 0, 0], "air": [4, 5, 8, 12, 37], "asp": [7, 9, 15, 23, 79]}


@pytest.mark.parametrize("name", ON_SUNSET)
def test_the_equilibrium_for_each_size_of_class(name):
    seatings = [class_equilibrium(fitted_mechanism(GAME, name), (n // 2, n // 2)) for n in SIZES]
    assert [diners[0] + tourists[0] for diners, tourists in seatings] == ON_SUNSET[name]


def payoff_by_hand(name, kind, path, on_sunset, seats):
    model, x = Model(GAME), [on_sunset / seats, 1 - on_sunset / seats]
    access = 1 - x[path] if name == "air" else 1
    charge = [-360.2647 * x[1] / (x[0] or 1), 360.2647][path] if name == "asp" else 0
    return access * model.utility(kind, x) - model.c[path] - charge


@pytest.mark.parametrize("name", DEFAULT_MECHANISMS)
def test_payoffs_switches_and_the_judge_agree_with_sums_by_hand(name):
    rule = fitted_mechanism(GAME, name)
    for diners, tourists in itertools.product(range(4), range(5)):
        seating, on_sunset, stable = (
            ((diners, 3 - diners), (tourists, 4 - tourists)),
            diners + tourists,
            True,
        )
        for kind, path in np.argwhere(seating).tolist():
            paid = receipt(rule, seating, kind, path)
            here = payoff_by_hand(name, kind, path, on_sunset, 7)
            there = payoff_by_hand(name, kind, 1 - path, on_sunset + 2 * path - 1, 7)
            assert (paid.payoff, paid.elsewhere[1 - path]) == pytest.approx((here, there), abs=0.5)
            stable &= there <= here
        assert is_nash(rule, seating) == stable


@pytest.mark.parametrize("seed", sampled(range(24), 4))
def test_any_game_under_any_mechanism_can_be_played(store, seed):
    scenario = awkward_scenario(np.random.default_rng(seed), 2 + seed % 5, 1 + seed % 3, seed % 2)
    host = open_room(store, scenario, "Odd", list(MECHANISMS), 1)
    for played in play_out(host):
        assert rule_in_words(host.room().rule(played.round), scenario).endswith(".")
        assert played.score.welfare[0] <= played.optimum.welfare + 1e-7 * Model(scenario).scale
        assert theory_in_words(played, scenario.path_names).startswith(
            ("In theory", "No equilibrium")
        )
    assert np.isfinite([float(row["payoff"]) for row in rows_of(host)]).all()


def test_the_phone_states_the_six_path_rule_of_air_as_it_pays():
    rule, names = fitted_mechanism(los_angeles(), "air"), los_angeles().path_names
    text, random = rule_in_words(rule, los_angeles()), np.random.default_rng(0)
    queue = [names.index(name) for name in re.search(r"order: (.*?)\. If", text)[1].split(", ")]
    assert "you see nothing if a path before yours is empty" in text
    for _ in range(200):
        loads = random.multinomial(12, random.dirichlet(np.ones(6)))
        counts = np.zeros((6, 6), dtype=int)
        counts[0, queue] = loads
        access = score_seating(rule, counts).access[0, queue]
        assert access[0] == pytest.approx(1 - loads[0] / 12)
        for at in np.flatnonzero(loads):
            blind = not loads[:at].all() or (at < 5 and not loads[at + 1 :].any())
            assert (access[at] == 0) == blind


def test_each_button_states_its_charge():
    assert path_terms(fitted_mechanism(GAME, "asp")) == [
        "The trip costs 450; you share the pot",
        "The trip costs 0; you pay a charge of 360",
    ]
    rule = fitted_mechanism(los_angeles(), "asp")
    charges = score_seating(rule, np.eye(6, dtype=int)).charge[0]
    for note, charge in zip(path_terms(rule), charges, strict=True):
        verb = "pay a charge" if charge > 0 else "get a reward"
        assert note.endswith(("share the pot", f"{verb} of {number(abs(charge))}"))


def test_what_the_operator_keeps_is_set_between_delivered_and_earned():
    nobody_on_sunset = score_seating(fitted_mechanism(GAME, "asp"), np.array([[0, 6], [0, 6]]))
    assert earnings(nobody_on_sunset).endswith(
        "<b>138</b>: 498 was delivered, and the operator kept 360."
    )


def test_a_small_class_far_from_the_continuum_is_explained(store):
    host = open_room(store, los_angeles(), "LA", ["none"], 1)
    (played,) = play_out(host)
    assert played.theory.welfare[0] > 2 * played.continuum.welfare
    assert "each seat is 1/12" in theory_in_words(played, los_angeles().path_names)


def test_a_search_that_finds_no_equilibrium_says_so(store, monkeypatch):
    monkeypatch.setattr("poicore.classroom.equilibrium.is_nash", lambda rule, seating: False)
    (played,) = play_out(open_room(store, build([7, 0], [99, 98], [1], [[1, 1]]), "", ["air"], 1))
    assert theory_in_words(played, ["A", "B"]).startswith("No equilibrium was found")
    assert np.isnan(results.averages([played])[0].theory)


def test_bots_alone_rehearse_the_lesson(store, monkeypatch):
    seeds = itertools.count()
    monkeypatch.setattr("secrets.randbits", lambda bits: next(seeds))
    rounds = [played for _ in range(6) for played in play_out(open_room(store, GAME, ""))]
    none, air, asp = results.averages(rounds)
    assert none.delivered < air.delivered < asp.delivered and air.withheld > 800
    assert [12 * mean.flow[0] for mean in (none, air, asp)] == pytest.approx([0, 5, 9], abs=0.7)
    assert len({p.score.flow[0, 0] for p in rounds if p.mechanism == "air"}) > 1
    assert asp.charges[1] == pytest.approx(360.3, abs=0.1) and asp.charges[0] < 0


@pytest.mark.parametrize(("seated", "playing"), [(0, 0), (9, 8), (20, 3), (13, 12), (14, 14)])
def test_bots_make_twelve_who_play_and_keep_the_types_even(host, seated, playing):
    students = join(host, seated)
    for _ in range(2):
        play_round(host, dict.fromkeys(students[:playing], WILSHIRE))
    played = [row for row in rows_of(host) if row["path"] and row["round"] == "2"]
    assert len(played) == max(playing, 12) == 2 * sum(row["type"] == "Diners" for row in played)
    assert len({row["seat"] for row in rows_of(host)}) == seated + max(12 - playing, 0)


def test_one_absentee_does_not_reverse_the_lesson_and_bots_count_the_students(store, monkeypatch):
    monkeypatch.setattr(bots, "NOISE", 0)
    for _ in range(5):
        host = open_room(store, GAME, "")
        play_round(host, dict.fromkeys(join(host, 9)[:8], WILSHIRE))
        (played,) = results.played_rounds(*host.history())
        assert played.score.delivered[0] == pytest.approx(498, abs=0.5)
        assert played.theory.delivered[0] == pytest.approx(498, abs=0.5)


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


def test_a_round_that_no_student_plays_is_not_scored_and_holds_nothing_up(host):
    join(host, 3)
    host.next_round(0)
    host.skip_ahead(1)
    host.skip_ahead(1)
    room = host.room()
    assert (room.round, room.is_open, room.plan[1], len(room.plan)) == (2, True, "air", 11)
    assert results.played_rounds(*host.history()) == [] and len(rows_of(host)) == 3


def test_a_locked_room_keeps_its_seats_and_a_removed_seat_keeps_its_past(host):
    (inside,) = join(host, 1)
    host.lock(True)
    with pytest.raises(InputError, match="locked"):
        join(host, 1, 1)
    host.next_round(0)
    inside.choose(1, 0)
    host.close_round(1)
    host.next_round(1)
    inside.choose(2, 0)
    host.remove(inside.turn().seat.number)
    host.close_round(2)
    with pytest.raises(InputError, match="removed"):
        inside.turn()
    assert [row["round"] for row in rows_of(host) if row["bot"] == "0"] == ["1"]


def test_no_secret_is_in_the_file_and_the_code_gives_no_control(host, tmp_path):
    join(host, 1)
    data = (tmp_path / FILE_NAME).read_bytes()
    assert host.key.encode() not in data and b"phone 0" not in data
    with pytest.raises(InputError, match="not here"):
        Teacher(host.store, host.room().code).next_round(0)


def test_limits_are_refused_clearly(store, host, monkeypatch):
    monkeypatch.setattr(seats, "MAX_SEATS", 2)
    with pytest.raises(InputError, match="full: it has 2 seats"):
        join(host, 3)
    for scenario, names, cause in (
        (preset("twelve-paths").scenario, ["air"], "at most 6 paths"),
        (GAME, [], "at least one"),
    ):
        with pytest.raises(InputError, match=cause):
            open_room(store, scenario, "", names)
    with pytest.raises(InputError, match="no room 'NOPE'"):
        Student(store, "NOPE", "phone").turn()


def test_a_full_server_reclaims_only_unused_rooms_and_old_rooms_expire(store, host, monkeypatch):
    monkeypatch.setattr(teacher, "MAX_ROOMS", 2)
    (seated,), unused, now = join(host, 1), open_room(store, GAME, ""), time.time()
    with pytest.raises(InputError, match=r"limit of 2 rooms.* free in 60 minutes"):
        open_room(store, GAME, "")
    monkeypatch.setattr(time, "time", lambda: now + 2 * teacher.UNUSED)
    open_room(store, GAME, "").next_round(0)
    with pytest.raises(InputError, match="not here"):
        unused.room()
    with pytest.raises(InputError, match="free in about 7 days"):
        open_room(store, GAME, "")
    monkeypatch.setattr(time, "time", lambda: now + 6 * 86_400)
    with pytest.raises(InputError, match="limit of 2 rooms"):
        open_room(store, GAME, "")
    assert seated.turn().room.code == host.room().code
    monkeypatch.setattr(time, "time", lambda: now + 8 * 86_400)
    with pytest.raises(InputError, match="expires 7 days"):
        seated.turn()


def test_the_operator_keeps_what_nobody_collects():
    assert score_seating(fitted_mechanism(GAME, "asp"), np.array([[0, 6], [0, 6]])).balance[0] > 360


def test_a_thousand_seats_have_a_thousand_names(host):
    with host.store.transaction():  # one commit for all
        join(host, 1000)
    assert len({seat.nickname for seat in host.room().students}) == 1000
    with pytest.raises(InputError, match="full: it has 1,000 seats"):
        join(host, 1, 1000)


def test_the_instructions_tell_of_overlap_only_where_there_is_some():
    lines = instructions(fitted_mechanism(GAME, "none"), GAME)
    assert "Sunset Blvd has more to find." in lines
    assert f"finds {number(Model(GAME).found(0, 0.25))}, but" in lines[-1]
    straight = load_case("six-linear")
    assert len(instructions(fitted_mechanism(straight, "none"), straight)) == 2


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
