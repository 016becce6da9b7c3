"""What a student earned, as HTML: in the last closed round, and in the whole game."""

import html
from functools import lru_cache

import numpy as np

from poicore.classroom.payoffs import Receipt, Seating, receipt
from poicore.classroom.turn import Turn
from poicore.formatting import count_with_noun, join_with_and, number, percent, unique_labels
from poicore.mechanisms.base import Mechanism
from poicore.scenario import Scenario
from poicore.ui.pictures.class_roads import driven_roads
from poicore.ui.play.identity import own_group


def game_over_html(turn: Turn) -> str:
    """The seat's total, its average, and its place among its own type."""
    heading = "<h2>The game is over</h2>"
    if turn.rounds_played == 0:
        return f"{heading}<p>You played no round, so you are not in the ranking.</p>"

    rounds = count_with_noun(turn.rounds_played, "round")
    sentences = [f"You played {rounds} and earned {number(turn.total)} in all."]
    standing = turn.standing
    if standing is None or standing.rounds_played < turn.rounds_played:
        sentences.append("A round that most of the class missed does not count for the ranking.")
    if standing:
        sentences.append(f"Your average was <b>{number(standing.average)}</b> a round.")
    if standing and standing.out_of > 1:
        place = f"<b>{standing.place:,} of {standing.out_of:,}</b>"
        sentences.append(f"Your rank among {own_group(turn)} is {place}.")
        sentences.append("Rank 1 has the highest average.")
    return f"{heading}<p>{' '.join(sentences)}</p>"


def last_round_heading(turn: Turn) -> str:
    """What the seat earned in the last closed round. Empty if it was not in the room then."""
    round_number = turn.room.closed_rounds
    if turn.last_seating is None:
        return ""
    if turn.last_path is None:
        return f"<h2>Round {round_number}: you were absent</h2>"
    rule = turn.room.rule(round_number)
    payoff = receipt(rule, turn.last_seating, turn.seat.type_index, turn.last_path).payoff
    return f"<h2>Round {round_number}: you earned {number(payoff)}</h2>"


def last_round_details(turn: Turn) -> str:
    """What follows `last_round_heading`: how the amount came about."""
    room = turn.room
    if turn.last_seating is None:
        return ""
    if turn.last_path is None:
        return "<p>The round closed before a choice arrived from you.</p>"
    rule = room.rule(room.closed_rounds)
    details = _details_html(
        room.scenario, rule, turn.last_seating, turn.seat.type_index, turn.last_path
    )
    if room.over:  # the total stands at the top by then
        return details
    return f"{details}<p>So far you have earned {number(turn.total)} in all.</p>"


@lru_cache(maxsize=256)  # a thousand phones are told nearly the same thing
def _details_html(
    scenario: Scenario, rule: Mechanism, seating: Seating, type_index: int, path: int
) -> str:
    """What a seat of this type earned on this path, and what it would have on the others."""
    path_names = [html.escape(name) for name in unique_labels(scenario.path_names)]
    loads = np.sum(seating, axis=0).tolist()
    seat_receipt = receipt(rule, seating, type_index, path)
    alternatives = [
        f"<b>{number(payoff)}</b> on {path_names[j]}"
        for j, payoff in enumerate(seat_receipt.elsewhere)
        if j != path
    ]
    return (
        f"<p>You took {path_names[path]}. In all, {loads[path]:,} of the "
        f"{count_with_noun(sum(loads), 'driver')} took it.</p>"
        f"{driven_roads(scenario, rule, seating, own_path=path)}"
        f"<table>{_value_rows(rule, loads, type_index, path_names)}"
        f"{_receipt_rows(seat_receipt)}</table>"
        f"<p>If you alone had switched, you would have earned {join_with_and(alternatives)}.</p>"
    )


def _value_rows(rule: Mechanism, loads: list[int], type_index: int, path_names: list[str]) -> str:
    """A table's row for each path with drivers: the PoIs found there, times the seat's weight."""
    flow = np.array([loads]) / sum(loads)
    found = rule.games.gathered(flow)[0].tolist()
    weights = rule.games.preferences[0, type_index].tolist()
    return "".join(
        _row(f"{number(count)} PoIs on {name} × {number(weight)}", count * weight)
        for name, count, weight in zip(path_names, found, weights, strict=True)
        if count > 0
    )


def _receipt_rows(seat_receipt: Receipt) -> str:
    """The rows that lead from the value of the PoIs to a seat's payoff, which is the last."""
    amounts = {}
    if seat_receipt.access < 1:
        label = f"Hidden from you ({percent(1 - seat_receipt.access)} of them)"
        amounts[label] = (seat_receipt.access - 1) * seat_receipt.utility
    amounts["Cost of your trip"] = -seat_receipt.cost
    if number(seat_receipt.charge) != "0":
        label = "Charge that you paid" if seat_receipt.charge > 0 else "Reward that you got"
        amounts[label] = -seat_receipt.charge
    amounts["You earned"] = seat_receipt.payoff
    return "".join(_row(label, amount) for label, amount in amounts.items())


def _row(label_html: str, amount: float) -> str:
    return f"<tr><td>{label_html}</td><td>{number(amount)}</td></tr>"
