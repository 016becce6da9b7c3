"""The rules and the store, with no page in sight."""

import csv
import io
import itertools
import re
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

from poicore import InputError, los_angeles
from poicore.classroom import report, student, teacher
from poicore.classroom.equilibrium import class_equilibrium, is_nash
from poicore.classroom.rules import fitted, receipt, scored
from poicore.classroom.store import FILE_NAME, Store
from poicore.classroom.student import Student
from poicore.classroom.teacher import Teacher, open_room
from poicore.classroom.words import path_terms, rule_in_words
from poicore.files.export import to_csv
from poicore.mechanisms import DEFAULT_VIEW, MECHANISMS
from poicore.sandbox.presets import case, preset
from poicore.ui import origin, state
from poicore.ui.classroom.results import earnings, theory_in_words
from poicore.wording import number
from tests.harness import ROOT, sampled
from tests.oracle import Model, awkward_scenario, build

GAME = case("class-game")
SIZES = (10, 12, 20, 30, 100)
ON_SUNSET = {"none": [1, 0, 0, 0, 0], "air": [4, 5, 8, 12, 37], "asp": [7, 9, 15, 23, 79]}


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / FILE_NAME)


@pytest.fixture
def host(store):
    return open_room(store, GAME, "The class game")


def join(host, count, first=0):
    students = [Student(host.store, host.room().code, f"phone {first + n}") for n in range(count)]
    for each in students:
        each.turn()
    return students


def rows_of(host):
    text = to_csv(report.result_rows(*host.history()), report.COLUMNS)
    return list(csv.DictReader(io.StringIO(text)))


def play_out(host):
    while not (room := host.room()).over:
        host.next_round(room.round)
        host.close_round(room.round + 1)
    return report.played_rounds(*host.history())


@pytest.mark.parametrize("name", ON_SUNSET)
def test_the_equilibrium_for_each_size_of_class(name):
    seatings = [class_equilibrium(fitted(GAME, name), (n // 2, n // 2)) for n in SIZES]
    assert [diners[0] + tourists[0] for diners, tourists in seatings] == ON_SUNSET[name]


def payoff_by_hand(name, kind, path, on_sunset, seats):
    model, x = Model(GAME), [on_sunset / seats, 1 - on_sunset / seats]
    access = 1 - x[path] if name == "air" else 1
    charge = [-360.2647 * x[1] / (x[0] or 1), 360.2647][path] if name == "asp" else 0
    return access * model.utility(kind, x) - model.c[path] - charge


@pytest.mark.parametrize("name", DEFAULT_VIEW)
def test_payoffs_switches_and_the_judge_agree_with_sums_by_hand(name):
    rule = fitted(GAME, name)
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
    rule, names = fitted(los_angeles(), "air"), los_angeles().path_names
    text, random = rule_in_words(rule, los_angeles()), np.random.default_rng(0)
    queue = [names.index(name) for name in re.search(r"order: (.*?)\. If", text)[1].split(", ")]
    assert "you see nothing if a path before yours is empty" in text
    for _ in range(200):
        loads = random.multinomial(12, random.dirichlet(np.ones(6)))
        counts = np.zeros((6, 6), dtype=int)
        counts[0, queue] = loads
        access = scored(rule, counts).access[0, queue]
        assert access[0] == pytest.approx(1 - loads[0] / 12)
        for at in np.flatnonzero(loads):
            blind = not loads[:at].all() or (at < 5 and not loads[at + 1 :].any())
            assert (access[at] == 0) == blind


def test_each_button_states_its_charge():
    assert path_terms(fitted(GAME, "asp")) == [
        "The trip costs 450; you share the pot",
        "The trip costs 0; you pay a charge of 360",
    ]
    rule = fitted(los_angeles(), "asp")
    charges = scored(rule, np.eye(6, dtype=int)).charge[0]
    for note, charge in zip(path_terms(rule), charges, strict=True):
        verb = "pay a charge" if charge > 0 else "get a reward"
        assert note.endswith(("share the pot", f"{verb} of {number(abs(charge))}"))


def test_what_the_operator_keeps_is_set_between_delivered_and_earned():
    nobody_on_sunset = scored(fitted(GAME, "asp"), np.array([[0, 6], [0, 6]]))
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
    assert np.isnan(report.averages([played])[0].theory)


def test_bots_alone_rehearse_the_lesson(store, monkeypatch):
    seeds = itertools.count()
    monkeypatch.setattr("secrets.randbits", lambda bits: next(seeds))
    rounds = [played for _ in range(6) for played in play_out(open_room(store, GAME, ""))]
    none, air, asp = report.averages(rounds)
    assert none.delivered < air.delivered < asp.delivered and air.withheld > 800
    assert [12 * mean.flow[0] for mean in (none, air, asp)] == pytest.approx([0, 5, 9], abs=0.7)
    assert len({p.score.flow[0, 0] for p in rounds if p.mechanism == "air"}) > 1
    assert asp.charges[1] == pytest.approx(360.3, abs=0.1) and asp.charges[0] < 0


def test_bots_give_way_to_students_and_keep_the_types_even(host):
    for count in range(14):
        room = host.room()
        kinds = [seat.kind for seat in (*room.students, *room.bots)]
        assert len(kinds) == max(count, 12) and abs(2 * sum(kinds) - len(kinds)) <= 1
        join(host, 1, count)
    assert len({seat.nickname for seat in host.room().students}) == 14
    for seat in host.room().students[:3]:
        host.remove(seat.number)
    assert [seat.nickname[:3] for seat in host.room().bots] == ["Bot"]


def test_a_round_with_a_double_tap_an_absentee_and_a_late_joiner(host):
    keen, absent = join(host, 2)
    host.next_round(0)
    for path in (1, 0, 0):
        keen.choose(1, path)
    (late,) = join(host, 1, 2)
    late.choose(1, 1)
    assert len(host.answered()) == 2 and rows_of(host) == [] and host.history()[1] == []
    for _ in range(2):
        host.close_round(1)
    with pytest.raises(InputError, match="round 1 had already closed"):
        absent.choose(1, 0)
    keen.choose(1, 0)  # sent again after the close, and already counted
    rows = rows_of(host)
    assert list(rows[0])[:7] == ["round", "mechanism", "seat", "type", "bot", "path", "payoff"]
    people = {row["seat"]: row for row in rows if row["bot"] == "0"}
    paths = [people[each.turn().seat.nickname]["path"] for each in (keen, absent, late)]
    assert len(rows) == 12 and paths == ["Sunset Blvd", "", "Wilshire Blvd"]
    on_sunset = sum(row["path"] == "Sunset Blvd" for row in rows)
    assert keen.turn().total == pytest.approx(payoff_by_hand("none", 0, 0, on_sunset, 11))
    for _ in range(2):
        host.next_round(1)
    with pytest.raises(InputError, match="round 1 had already closed"):
        absent.choose(1, 0)
    assert (host.room().round, host.answered()) == (2, set())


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
    assert acknowledged == {row["seat"] for row in rows_of(host) if row["path"]}
    assert 0 < len(acknowledged) < 30


def test_a_round_that_nobody_plays_holds_nothing_up(host):
    join(host, 12)
    host.next_round(0)
    host.skip_ahead(1)
    host.skip_ahead(1)
    room = host.room()
    assert (room.round, room.is_open, room.plan[1], len(room.plan)) == (2, True, "air", 11)
    assert report.played_rounds(*host.history()) == [] and len(rows_of(host)) == 12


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
    monkeypatch.setattr(student, "MAX_SEATS", 2)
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
    with pytest.raises(InputError, match="limit of 2 rooms"):
        open_room(store, GAME, "")
    monkeypatch.setattr(time, "time", lambda: now + 2 * teacher.UNUSED)
    open_room(store, GAME, "").next_round(0)
    with pytest.raises(InputError, match="not here"):
        unused.room()
    monkeypatch.setattr(time, "time", lambda: now + 6 * 86_400)
    with pytest.raises(InputError, match="limit of 2 rooms"):
        open_room(store, GAME, "")
    assert seated.turn().room.code == host.room().code
    monkeypatch.setattr(time, "time", lambda: now + 8 * 86_400)
    with pytest.raises(InputError, match="expires 7 days"):
        seated.turn()


def test_a_store_of_version_1_opens_whole(tmp_path, monkeypatch):
    fixtures = ROOT / "tests/fixtures"
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as db:
        db.executescript((fixtures / "classroom-v1.sql").read_text())
        ((code, touched),) = db.execute("SELECT code, touched FROM rooms")
    monkeypatch.setattr(time, "time", lambda: touched)
    host = Teacher(Store(tmp_path / FILE_NAME), "the teacher's key")
    turn = Student(host.store, code, "phone 0").turn()
    assert (turn.room.round, turn.choice, len(host.answered())) == (3, 1, 1)
    with (fixtures / "classroom-v1.csv").open() as file:
        for row, saved in zip(rows_of(host), csv.DictReader(file), strict=True):
            assert float(row.pop("payoff") or 0) == pytest.approx(float(saved.pop("payoff") or 0))
            assert saved.items() <= row.items()
    host.close_round(3)
    assert host.room().over


@pytest.mark.parametrize("fault", ["newer", "damaged", "folder"])
def test_a_store_that_cannot_be_used_is_named_and_left_alone(tmp_path, fault):
    file = tmp_path / FILE_NAME
    with closing(sqlite3.connect(file)) as db:
        db.execute("PRAGMA user_version = 99")
    if fault == "damaged":
        file.write_bytes(b"not a database" * 99)
    before = file.read_bytes()
    with pytest.raises(InputError, match="newer release" if fault == "newer" else "POICORE_DATA"):
        Store(Path(file, "below") if fault == "folder" else file)
    assert file.read_bytes() == before


def test_the_operator_keeps_what_nobody_collects():
    assert scored(fitted(GAME, "asp"), np.array([[0, 6], [0, 6]])).balance[0] > 360


@pytest.mark.parametrize(
    ("url", "listening_on", "expected"),
    [
        ("http://localhost:8501/classroom", None, "http://192.0.2.7:8501/"),
        ("http://[::1]:8501/base/classroom/", "0.0.0.0", "http://192.0.2.7:8501/base/"),
        ("http://localhost:8501/classroom", "127.0.0.1", "http://localhost:8501/"),
        ("https://demo.streamlit.app/~/+/classroom", None, "https://demo.streamlit.app/"),
        ("https://example.edu/classroom/classroom", None, "https://example.edu/classroom/"),
    ],
)
def test_the_address_that_phones_are_given(monkeypatch, url, listening_on, expected):
    monkeypatch.setattr(origin, "network_address", lambda: "192.0.2.7")
    assert origin.shareable(url, "classroom", listening_on) == expected


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (" 192.0.2.20 ", "http://192.0.2.20:8501/base/"),
        ("192.0.2.20:9000", "http://192.0.2.20:9000/base/"),
        ("https://example.edu/game/classroom?key=secret", "https://example.edu/game/"),
        ("example.edu/game", "http://example.edu/game/"),
        *((bad, None) for bad in ("javascript://x", "my laptop", "host:port", "a@b", "http://")),
    ],
)
def test_an_address_that_the_teacher_types(typed, expected):
    if expected:
        assert origin.typed_root(typed, "http://172.17.0.2:8501/base/") == expected
    else:
        with pytest.raises(InputError, match="not an address"):
            origin.typed_root(typed, "http://172.17.0.2:8501/")


@pytest.mark.parametrize(
    ("url", "inside", "words"),
    [
        ("https://demo.streamlit.app/", None, "repository is private"),
        ("https://demo-8501.app.github.dev/", "a codespace", "make its port public"),
        ("http://172.17.0.2:8501/", "a container", "runs in a container"),
        ("http://localhost:8501/", None, "only on this computer"),
        ("http://192.0.2.7:8501/", None, ""),
    ],
)
def test_the_teacher_is_warned_of_an_address_that_may_not_open(monkeypatch, url, inside, words):
    monkeypatch.setattr(origin, "enclosure", lambda: inside)
    monkeypatch.setattr(state, "visit", lambda: state.Visit(preset("class-game")))
    doubt = origin.doubt_about(url)
    assert words in doubt and bool(doubt) == bool(words)
