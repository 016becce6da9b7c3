"""Ask the class where it will end up under each rule, before it has played that rule."""

from collections.abc import Sequence
from sqlite3 import Connection

from poicore.classroom import questions
from poicore.classroom.questions import Votes
from poicore.classroom.results import featured_path
from poicore.classroom.room import RoomState, read_room_state
from poicore.formatting import unique_labels
from poicore.mechanisms import mechanism
from poicore.mechanisms.slider_rule import is_slider_rule

# The answers on offer, each with the highest whole percentage that it covers.
BANDS = {"0–20%": 20, "21–40%": 40, "41–60%": 60, "61–80%": 80, "81–100%": 100}


def ask_if_due(db: Connection, room_code: str) -> None:
    """Put the prediction that is due on the phones, or else take any question off them."""
    room = read_room_state(db, room_code)
    if room is None:
        return
    name = _mechanism_to_predict(room)
    if name is None:
        questions.withdraw(db, room)
    else:
        questions.ask(db, room, topic_of(name), question_text(room, name), list(BANDS))


def question_text(room: RoomState, name: str) -> str:
    """The question about the named mechanism."""
    path_name = unique_labels(room.scenario.path_names)[featured_path(room.scenario)]
    label = "your teacher's rule" if is_slider_rule(name) else mechanism(name).label
    return f"Under {label}, what percentage of the class will end up on {path_name}?"


def counts_for(all_votes: Sequence[Votes], name: str) -> tuple[int, ...]:
    """How many predicted each band under the named mechanism. All 0 if the class was not asked."""
    counts_by_topic = {votes.question.topic: votes.counts for votes in all_votes}
    return counts_by_topic.get(topic_of(name), (0,) * len(BANDS))


def band_of(share: float) -> int:
    """The position of the band that holds this share, once it is rounded as the page prints it."""
    percentage = round(100 * share)
    return sum(percentage > highest for highest in BANDS.values())


def _mechanism_to_predict(room: RoomState) -> str | None:
    """The mechanism whose first round is next or still open, if there is one.

    The question stays up during that round, because a skip opens it with no pause before it.
    """
    coming_round = room.closed_rounds + 1
    if coming_round == 1 or room.has_new_rule(coming_round):
        return room.plan[coming_round - 1]
    return None


def topic_of(name: str) -> str:
    """The topic under which the prediction for the named mechanism is stored."""
    return f"prediction:{name}"
