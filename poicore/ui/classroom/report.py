"""The report: one HTML file with the debrief, its charts and the votes. It needs no network."""

import html
from collections import Counter
from collections.abc import Sequence

import numpy as np

from poicore.classroom.instructions import describe_rule
from poicore.classroom.predictions import topic_of
from poicore.classroom.questions import Votes
from poicore.formatting import count_with_noun, number
from poicore.ui.browser import asset
from poicore.ui.classroom.bars import Bar, Segment, bars_html
from poicore.ui.classroom.closed_round import describe_earnings, roads_html
from poicore.ui.classroom.debrief import slides_of
from poicore.ui.classroom.debrief.slide import label_of
from poicore.ui.classroom.record import ClassRecord
from poicore.ui.palette import NEUTRAL
from poicore.ui.pictures.class_roads import illustrated_instructions
from poicore.ui.tables import table_html


def report_html(record: ClassRecord) -> str:
    """The whole file. It names no student, and holds neither a seat code nor the room's key."""
    room = record.room
    title = html.escape(f"{room.title}: room {room.code}")
    summary = (
        f"{count_with_noun(len(room.students), 'student')} joined. The class played "
        f"{room.closed_rounds} of {count_with_noun(len(room.plan), 'round')}. "
        f"{record.describe_counting()}"
    )
    sections = [_section("The game", illustrated_instructions(room.scenario, room.rule(1)))]
    sections += _rule_sections(record)
    if record.averages:
        sections += [_section(slide.title, slide.body_html()) for slide in slides_of(record)]
    in_debrief = {topic_of(average.mechanism) for average in record.averages}
    sections += _vote_sections([v for v in record.votes if v.question.topic not in in_debrief])
    if record.rounds:
        sections.append(_section("Round by round", _rounds_html(record)))
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{title}</title><style>{asset('classroom.css')}{asset('report.css')}</style></head>"
        f'<body class="projected"><main><h1>{title}</h1><p>{summary}</p>{"".join(sections)}</main>'
        f"<script>{asset('road_picture.js')}</script></body></html>"
    )


def _section(title: str, body: str) -> str:
    return f"<section><h2>{title}</h2>{body}</section>"


def _rule_sections(record: ClassRecord) -> list[str]:
    """Each rule in words, with the roads of the last round that counted under it."""
    sections = []
    for average in record.averages:
        played = average.rounds[-1]
        rule = html.escape(describe_rule(record.room.rule(played.round), record.room.scenario))
        body = f"<p>{rule}</p>{roads_html(record, played)}<p>{describe_earnings(played)}</p>"
        sections.append(_section(f"{label_of(average)}, in round {played.round}", body))
    return sections


def _vote_sections(all_votes: Sequence[Votes]) -> list[str]:
    """A section for each asking of a question that someone answered."""
    sections = []
    askings: Counter[str] = Counter()
    for votes in all_votes:
        if votes.total == 0:
            continue
        question = votes.question
        askings[question.topic] += 1
        title = "Votes in the Lesson" if question.is_from_lesson else "Votes: a prediction"
        if askings[question.topic] > 1:
            title += ", asked again"
        sections.append(_section(title, f"<p>{html.escape(question.text)}</p>{_votes_html(votes)}"))
    return sections


def _votes_html(votes: Votes) -> str:
    bars = []
    for index, (option, count) in enumerate(zip(votes.question.options, votes.counts, strict=True)):
        caption = f"{html.escape(option)}: {count_with_noun(count, 'vote')}"
        if index == votes.question.correct:
            caption = f"<b>{caption} (the right answer)</b>"
        bars.append(Bar(caption, NEUTRAL, [Segment(0, count)]))
    return f'<div class="votes">{bars_html(bars)}</div>'


def _rounds_html(record: ClassRecord) -> str:
    """A table with a row for each round in which someone chose."""
    header = ["Round", "Rule", "Students who answered"]
    header += [f"Drivers on {name}" for name in record.path_names]
    header += ["Welfare", "Hidden", "Kept by the app", "What drivers got"]
    rows = []
    for played in record.rounds:
        turnout = played.turnout
        score = played.score
        row = [
            f"{played.round} (left out)" if turnout.most_missed else str(played.round),
            record.room.rule(played.round).label,
            f"{turnout.answered:,} of {turnout.students:,}",
        ]
        row += [f"{load:,}" for load in np.sum(played.seating, axis=0)]
        amounts = (score.welfare, score.withheld, score.balance, score.mean_payoff)
        row += [number(amount[0]) for amount in amounts]
        rows.append(row)
    return f"{table_html(header, rows)}<p>The amounts are for the average driver.</p>"
