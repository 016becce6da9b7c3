"""Decide which lines make one route, and give each route a name of its own.

Lines that share a name are one route, unless they are alternatives: ways between the same two
places on different streets, or the routes of different files.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from poicore.arrays import Floats
from poicore.errors import quoted
from poicore.files.notes import Caution, quoted_list
from poicore.geo.geometry import Route
from poicore.geo.readers.step5_places.route_lines import LineGroup, too_many_named_routes
from poicore.geo.route_courses import Course, split_alternatives
from poicore.geo.route_tracing import simplify_if_too_detailed, trace_routes
from poicore.scenario import MAX_NAME_LENGTH, MAX_PATHS


def make_routes(groups: list[LineGroup]) -> tuple[tuple[Route, ...], list[str]]:
    """Return the routes that these groups of lines make, and notes for the user."""
    simplified, smoothing_notes = simplify_if_too_detailed([group.lines for group in groups])
    for group, lines in zip(groups, simplified, strict=True):
        group.lines = lines
    groups, turn_list_notes = _without_turn_lists(groups)

    routes: list[LineGroup] = []
    for group in _join_tracks_and_plans(groups):
        for alternative in _alternatives(group):
            _add_or_join(routes, alternative)
            if len(routes) > MAX_PATHS:
                raise too_many_named_routes()

    names = _unique_names(routes)
    lines_by_name = {
        name: _joined_where_they_meet(route.lines)
        for name, route in zip(names, routes, strict=True)
    }
    traced, tracing_notes = trace_routes(lines_by_name)
    notes = [*turn_list_notes, *_naming_notes(groups, routes), *smoothing_notes, *tracing_notes]
    return traced, notes


def _without_turn_lists(groups: list[LineGroup]) -> tuple[list[LineGroup], list[str]]:
    """Leave out each GPX route that only lists the turns of a track."""
    tracks = [group for group in groups if not group.is_plan]
    kept = []
    notes = []
    for group in groups:
        if not group.is_plan or not tracks:
            kept.append(group)
            continue
        for plan in _alternatives(group):
            track = _track_of(plan, tracks)
            if track is None:
                kept.append(plan)
                continue
            if plan.is_named and not track.is_named:
                track.name = plan.name
                track.is_named = True
            notes.append(
                f"{quoted(track.name)} comes both as a track and as a list of turns. "
                "Only the track is used."
            )
    return kept, notes


def _track_of(plan: LineGroup, tracks: list[LineGroup]) -> LineGroup | None:
    """Return the track that is the same journey as a planned route, if there is one."""
    turns = np.concatenate(plan.lines)
    plan_length = Course(plan.lines).length
    namesakes = [track for track in tracks if track.name == plan.name]
    in_same_file = [track for track in tracks if track.file_number == plan.file_number]
    for track in namesakes + in_same_file:
        course = Course(track.lines)
        both_named = plan.is_named and track.is_named
        names_differ = both_named and plan.name not in track.name and track.name not in plan.name
        # Under another name, a mere start and finish or a short stretch is a route of its own.
        shows_the_way = len(turns) > 2 and plan_length > course.length / 2
        if (shows_the_way or not names_differ) and course.passes_through(turns):
            return track
    return None


def _join_tracks_and_plans(groups: list[LineGroup]) -> list[LineGroup]:
    """Return one group for each name in each file, now that no turn list is among them."""
    joined: dict[object, LineGroup] = {}
    for index, group in enumerate(groups):
        key = (group.file_number, group.name) if group.is_named else index
        if key in joined:
            joined[key].lines.extend(group.lines)
        else:
            joined[key] = replace(group, lines=list(group.lines))
    return list(joined.values())


def _alternatives(group: LineGroup) -> list[LineGroup]:
    """Return a group for each route among one file's lines of one name."""
    if group.is_saved:
        return [group]
    first, *others = [replace(group, lines=lines) for lines in split_alternatives(group.lines)]
    # The first keeps the group's counts, so that the counts of a name still add up.
    return [first, *(replace(other, feature_count=0, line_count=0) for other in others)]


def _add_or_join(routes: list[LineGroup], new: LineGroup) -> None:
    """Add a route, unless another file has one of that name which it repeats or continues."""
    for old in routes:
        are_namesakes = old.is_named and new.is_named and old.name == new.name
        if not are_namesakes or old.file_number == new.file_number:
            continue
        old_course = Course(old.lines)
        new_course = Course(new.lines)
        if new_course.repeats(old_course) or new_course.continues(old_course):
            old.lines = old.lines + new.lines
            return
        if old_course.continues(new_course):
            old.lines = new.lines + old.lines
            return
    routes.append(new)


def _joined_where_they_meet(lines: list[Floats]) -> list[Floats]:
    """Return the lines, each joined to the one before it if it begins where that one ends."""
    chains = [[lines[0]]]
    for previous, line in pairwise(lines):
        if np.array_equal(previous[-1], line[0]):
            chains[-1].append(line[1:])
        else:
            chains.append([line])
    return [np.concatenate(chain) for chain in chains]


def _unique_names(routes: list[LineGroup]) -> list[str]:
    """Return each route's name, cut to the limit. One that is taken gets a number: "X (2)"."""
    given_names = {route.name for route in routes if route.is_named}
    names: list[str] = []
    for route in routes:
        # A name that we make up must not take one that a file gives to another route.
        taken = set(names) | given_names
        if route.is_named and route.name not in names:
            taken.remove(route.name)
        name = _shortened(route.name, suffix="")
        number = 1
        while name in taken:
            number += 1
            name = _shortened(route.name, suffix=f" ({number})")
        names.append(name)
    return names


def _shortened(name: str, suffix: str) -> str:
    """Return a name and a suffix, with the name's end cut off if together they are too long."""
    room = MAX_NAME_LENGTH - len(suffix)
    if len(name) > room:
        name = name[: room - 1].rstrip() + "…"
    return name + suffix


def _naming_notes(groups: list[LineGroup], routes: list[LineGroup]) -> Iterable[str]:
    """Yield notes on the lines that were joined or kept apart, and on names that were cut."""
    route_counts = Counter(route.name for route in routes)
    feature_counts: Counter[str] = Counter()
    line_counts: Counter[str] = Counter()
    for group in groups:
        if not group.is_saved:
            feature_counts[group.name] += group.feature_count
            line_counts[group.name] += group.line_count

    joined = [name for name, count in route_counts.items() if feature_counts[name] > count]
    if joined:
        yield Caution(f"Lines that share a name were joined into one path: {quoted_list(joined)}.")
    in_pieces = [name for name, count in route_counts.items() if line_counts[name] > count]
    if in_pieces := [name for name in in_pieces if name not in joined]:
        yield f"These paths came in several pieces, which were joined: {quoted_list(in_pieces)}."

    named_counts = Counter(route.name for route in routes if route.is_named)
    if kept_apart := [name for name, count in named_counts.items() if count > 1]:
        yield (
            f"Several lines are called {quoted_list(kept_apart)}. They take different streets, so "
            "they are separate paths, and a number in brackets tells them apart."
        )
    if any(len(name) > MAX_NAME_LENGTH for name in route_counts):
        yield f"Names of more than {MAX_NAME_LENGTH} characters were shortened."
