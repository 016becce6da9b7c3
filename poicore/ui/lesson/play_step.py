"""The lesson's first step, in which the student picks a path each day among bots."""

from collections.abc import Sequence

import streamlit as st

from poicore.classroom.seats import MIN_PLAYERS
from poicore.formatting import number
from poicore.studies.lesson.bot_days import DAYS_TO_PLAY, play_days
from poicore.studies.lesson.class_game import SUNSET, SplitOutcome, class_game
from poicore.studies.lesson.predictions import fill_blanks, lesson_text
from poicore.ui.lesson.layout import Areas
from poicore.ui.lesson.payoff_text import PATH_NAMES, explain_value
from poicore.ui.lesson.progress import progress
from poicore.ui.palette import path_colours
from poicore.ui.pictures.roads import RoadColumn, roads_html


def draw(areas: Areas) -> None:
    """Draw the step. No payoff is shown until the student has chosen a path."""
    choices = progress().days
    days = play_days(choices)
    is_over = len(choices) == DAYS_TO_PLAY
    if is_over:
        progress().done.add("play")

    areas.picture.html(f'<div class="lesson-stage">{_picture_html(days, choices)}</div>')
    with areas.task:
        with st.container(key="day"):
            if is_over:
                st.button("Play again", on_click=choices.clear, key="again")
            else:
                _draw_path_buttons(choices)
        with st.container(key="answer"):
            if is_over:
                st.info(_describe_week(days, choices))
            elif choices:
                st.info(_describe_day(days[-1], choices[-1]))


def _draw_path_buttons(choices: list[int]) -> None:
    """Ask for the next day's path, with buttons that add it to `choices`."""

    def choose(path: int) -> None:
        if len(choices) < DAYS_TO_PLAY:  # a quick hand may press again before the page is redrawn
            choices.append(path)

    st.markdown(f"**Day {len(choices) + 1} of {DAYS_TO_PLAY}. Which path will you take?**")
    with st.container(horizontal=True):
        for j, name in enumerate(PATH_NAMES):
            st.button(name, on_click=choose, args=(j,), type="primary", key=f"road{j}")


def _describe_day(day: SplitOutcome, your_path: int) -> str:
    """Say what you earned on a day, and what the other path would have paid."""
    other_path = 1 - your_path
    return (
        f"You earned **{number(day.payoff[your_path])}** on {PATH_NAMES[your_path]}. "
        f"On {PATH_NAMES[other_path]} you would have earned **{number(day.payoff[other_path])}**."
    )


def _describe_week(days: Sequence[SplitOutcome], choices: Sequence[int]) -> str:
    """Say how your earnings fell, and why."""
    first = number(days[0].payoff[choices[0]])
    last = number(days[-1].payoff[choices[-1]])
    lesson = fill_blanks(lesson_text()["play"]["lesson"])
    return f"Your earnings fell from **{first}** to **{last}**. {lesson}"


def _picture_html(days: Sequence[SplitOutcome], choices: Sequence[int]) -> str:
    """The roads on the last day played, the week so far, and the folded arithmetic."""
    if not days:
        return roads_html(class_game(), [RoadColumn(flow=(0, 0))], saveable=False)
    day = days[-1]
    your_path = choices[-1]
    cars = _cars_by_path(day)
    bots = [count - 1 if j == your_path else count for j, count in enumerate(cars)]
    column = RoadColumn(day.flow_by_path, cars=cars, bots=bots, you=your_path)
    roads = roads_html(class_game(), [column], saveable=False)
    return roads + _week_html(days, choices) + _working_html(day, your_path)


def _cars_by_path(day: SplitOutcome) -> list[int]:
    return [round(MIN_PLAYERS * share) for share in day.flow_by_path]


def _week_html(days: Sequence[SplitOutcome], choices: Sequence[int]) -> str:
    """A chart of what you earned on each day, and of what the other path would have given."""
    most = max(max(day.payoff) for day in days)
    columns = []
    for index in range(DAYS_TO_PLAY):
        bar = ""
        label = f"Day {index + 1}"
        if index < len(days):
            bar = _day_bars_html(days[index], choices[index], most)
            on_sunset = _cars_by_path(days[index])[SUNSET]
            label += f", on {PATH_NAMES[choices[index]]}"
            label += f"<small>{on_sunset} of {MIN_PLAYERS} took Sunset</small>"
        columns.append(f"<div>{bar}</div><span>{label}</span>")
    heading = "<b>What you earned each day.</b> A faint bar is the path that you did not take."
    return f'<p>{heading}</p><div class="week">{"".join(columns)}</div>'


def _day_bars_html(day: SplitOutcome, your_path: int, most: float) -> str:
    """A bar for your payoff on each path. `most` is the payoff that fills the chart."""
    bars = []
    for j, colour in enumerate(path_colours(class_game())):
        css_class = "taken" if j == your_path else "not-taken"
        style = f"--share:{day.payoff[j] / most:.2f};background:{colour}"
        bars.append(
            f'<span class="{css_class}">{number(day.payoff[j])}<i style="{style}"></i></span>'
        )
    return "".join(bars)


def _working_html(day: SplitOutcome, your_path: int) -> str:
    """The arithmetic behind what you earned on a day, folded away."""
    name = PATH_NAMES[your_path]
    earned = number(day.payoff[your_path])
    if day.cost[your_path]:
        cost = f"{name} costs {number(day.cost[your_path])}, which leaves you {earned}."
    else:
        cost = f"{name} costs nothing, so you keep it all."
    value = explain_value(day, "you")
    aside = lesson_text()["play"]["aside"]
    return (
        "<details><summary>How was this worked out?</summary>"
        f"<p>{value} {cost} {aside}</p></details>"
    )
