import pytest

from poicore import InputError
from tests.support.rooms import WILSHIRE, join, play_round, rows_of


@pytest.mark.parametrize(("seated", "playing"), [(0, 0), (9, 8), (20, 3), (13, 12), (14, 14)])
def test_bots_make_twelve_who_play_and_keep_the_types_even(host, seated, playing):
    students = join(host, seated)
    for _ in range(2):
        play_round(host, dict.fromkeys(students[:playing], WILSHIRE))
    played = [row for row in rows_of(host) if row["path"] and row["round"] == "2"]
    assert len(played) == max(playing, 12) == 2 * sum(row["type"] == "Diners" for row in played)
    assert len({row["seat"] for row in rows_of(host)}) == seated + max(12 - playing, 0)


def test_a_thousand_seats_have_a_thousand_names(host):
    with host.store.transaction():  # one commit for all
        join(host, 1000)
    assert len({seat.nickname for seat in host.room().students}) == 1000
    with pytest.raises(InputError, match="full: it has 1,000 seats"):
        join(host, 1, 1000)
