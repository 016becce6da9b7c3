"""What the projector tells the class before it chooses: how to join, the game, and each rule."""

import html
from functools import lru_cache

import segno

from poicore.classroom.instructions import describe_path_costs, describe_rule
from poicore.classroom.predictions import question_text
from poicore.classroom.room import Room
from poicore.formatting import unique_labels
from poicore.mechanisms.slider_rule import is_slider_rule
from poicore.ui.palette import mechanism_label, path_colours
from poicore.ui.pictures.class_roads import empty_roads, illustrated_instructions

# What the paper's abbreviations stand for, to be said when each first appears.
_FULL_NAMES = {
    "none": "no mechanism",
    "air": "adaptive information restriction",
    "asp": "adaptive side payments",
}


def join_html(room: Room, root_for_phones: str) -> str:
    """The students' address, as a QR code and as text, and the room's code."""
    url = f"{root_for_phones}play?room={room.code}"
    size = "large" if room.round == 0 else "small"
    lock_note = " (locked)" if room.locked else ""
    return (
        f'<div class="join projected {size}">'
        f'<img src="{_qr_code_data_uri(url)}" alt="QR code of the address">'
        f"<div><p>{html.escape(url)}</p><p>Room <b>{room.code}</b>{lock_note}</p></div></div>"
    )


@lru_cache(maxsize=16)
def _qr_code_data_uri(url: str) -> str:
    return str(segno.make_qr(url, error="m").png_data_uri(scale=10, border=4))


def lobby_html(room: Room) -> str:
    """The instructions, and the first rule."""
    instructions = illustrated_instructions(room.scenario, room.rule(1))
    return f'<div class="lobby">{instructions}{new_rule_html(room, 1)}</div>'


def open_round_html(room: Room, trend: str) -> str:
    """The open round's rule and what each path costs, beside the chart of the rounds so far.

    In the first round there is no chart, and the empty roads stand in its place.
    """
    rule = room.rule(room.round)
    if room.round == 1 or room.has_new_rule(room.round):
        words = new_rule_html(room, room.round)
    else:
        words = f"<p>{html.escape(describe_rule(rule, room.scenario))}</p>"
    path_names = unique_labels(room.scenario.path_names)
    colours = path_colours(room.scenario)
    for name, colour, costs in zip(path_names, colours, describe_path_costs(rule), strict=True):
        words += (
            f'<p class="terms" style="--colour:{colour}"><b>{html.escape(name)}.</b> {costs}.</p>'
        )
    beside = trend or empty_roads(room.scenario)
    return f'<div class="result"><div>{words}</div><div>{beside}</div></div>'


def new_rule_html(room: Room, round_number: int) -> str:
    """Announce the rule that begins in this round, and the prediction that the phones ask for."""
    name = room.plan[round_number - 1]
    rule = room.rule(round_number)
    if round_number == 1:
        lead_in = "The first rule is"
    else:
        lead_in = "The new rule is" if room.is_open else "The next rule is"
    label = f"{rule.label} ({_FULL_NAMES[name]})" if name in _FULL_NAMES else mechanism_label(name)
    if is_slider_rule(name):
        label = "your teacher's own"
    description = html.escape(describe_rule(rule, room.scenario))
    question = html.escape(question_text(room, name))
    return (
        f'<div class="news"><p><b>{lead_in} {label}.</b> {description}</p>'
        f"<p><b>Predict on your phone:</b> {question}</p></div>"
    )
