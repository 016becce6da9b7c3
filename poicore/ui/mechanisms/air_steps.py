"""AIR's story, round by round.

Every percentage is of all the drivers, or of all the PoIs found, just as in the picture. Shares
within a round would look like the same thing and disagree with it, so a round speaks in ratios.
"""

from poicore.formatting import number, percent
from poicore.studies.comparison import Comparison
from poicore.studies.mechanisms.air_rounds import AirRound, AirRounds
from poicore.ui.mechanisms import common_steps, scoreboard
from poicore.ui.mechanisms.step_through import Paths, Step
from poicore.ui.palette import NEUTRAL
from poicore.ui.pictures.roads import Picture, RoadColumn
from poicore.ui.verdict_sentences import air_hides_much

_NOBODY = 1e-6  # a side with a smaller share of its round's drivers counts as empty
_NOTHING_LEFT = 0.005  # a smaller share of the PoIs is written as 0%
_SAME_FLOW = 0.005  # shares of the drivers that differ by less look the same
_MIN_LABELLED_SHARE = 0.08  # a narrower part of the divided bar has no room for its number


def air_steps(air: AirRounds, comparison: Comparison) -> list[Step]:
    """Every step. The comparison has No-Mech and AIR and, unless it failed, lifted AIR."""
    paths = Paths(comparison.scenario, air.path_order)
    steps = [common_steps.problem_step(paths, comparison), _idea_step(paths, air)]
    for index, air_round in enumerate(air.rounds):
        if air_round.access_before < _NOTHING_LEFT:
            steps.append(_nothing_left_step(paths, air, index))
            break
        steps.append(_round_step(paths, air, index))
    steps.append(_result_step(paths, comparison))
    if "air-lifted" in comparison.outcomes:
        steps.append(common_steps.lifted_air_step(paths, comparison))
    return steps


def _idea_step(paths: Paths, air: AirRounds) -> Step:
    if len(paths) == 2:
        plan = "The app works out both shares in one calculation, which the paper calls a round."
    else:
        plan = (
            "The app works out the shares one path at a time, starting from the highest weight. "
            "The paper calls each of these calculations a round. No driver moves during them."
        )
    paragraphs = [
        "The app could show everything to everyone, but then only cost would matter. So AIR lets "
        "a driver see only a share of all the PoIs found, and that share depends on the path.",
        "The picture shows where drivers settle under AIR, when none of them wants to switch. "
        "That is called an equilibrium.",
        plan,
    ]
    picture = paths.picture(RoadColumn(air.outcome.flow))
    return Step("The idea", "The app decides how much each driver sees", paragraphs, picture)


def _round_step(paths: Paths, air: AirRounds, index: int) -> Step:
    """The step for the round at this index, which compares one path with all the later ones."""
    air_round = air.rounds[index]
    own = paths.name(air_round.path)
    later_paths = paths.order[index + 1 :]
    later = f"the {len(later_paths)} later paths"
    if len(later_paths) == 1:
        later = paths.name(later_paths[0])

    heading = f"Round {index + 1}: {own} against {later}"
    label = f"Round {index + 1}"
    picture = _round_picture(paths, air, index)
    if air_round.case == 1:
        return Step(label, heading, _fixed_round_paragraphs(paths, air, index), picture)

    stock = "AIR begins with 100% of the PoIs found, and divides that share."
    if index > 0:
        stock = f"Of the 100% that AIR divides, {percent(air_round.access_before)} is still left."
    is_reached = all(earlier.split < 1 - _NOBODY for earlier in air.rounds[:index])
    paragraphs = [
        f"{stock} The app splits it between {own} and {later}.",
        _division_sentences(air_round, own, later, is_reached),
        _shares_sentence(paths, air, air_round, later_paths),
    ]
    bar = _divided_bar(paths, air, index) if len(paths) > 2 else ""  # two roads show it already
    return Step(label, heading, paragraphs, picture, bar)


def _nothing_left_step(paths: Paths, air: AirRounds, index: int) -> Step:
    """One step for all the rounds from this index on, which have nothing to divide."""
    remaining = paths.names(paths.order[index:], "remaining paths")
    paragraphs = [
        "Of the 100% that AIR divides, 0% is left. The later rounds have nothing to give.",
        f"Drivers on {remaining} see <b>0%</b> of the PoIs found.",
    ]
    column = RoadColumn(air.outcome.flow, air.outcome.access, faded=paths.order[:index])
    label = f"Round {index + 1}"
    return Step(label, f"{label}: nothing is left", paragraphs, paths.picture(column))


def _division_sentences(air_round: AirRound, own: str, later: str, is_reached: bool) -> str:
    """Say which side of a Case 2 round has more drivers, and so gets the smaller part."""
    if not is_reached:
        return (
            "None of these paths has any drivers, so there is nothing to compare. The app may "
            "choose any shares that tempt nobody to come here."
        )
    split = air_round.split
    crowded, quiet = (own, later) if split > 0.5 else (later, own)
    smaller_share = min(split, 1 - split)
    if smaller_share < _NOBODY:
        return (
            f"Nobody drives on {quiet}, so the app offers all of that share there. Even "
            "that is not enough to make a driver switch."
        )
    ratio = number(round((1 - smaller_share) / smaller_share, 1))
    if ratio == "1":
        return "Both sides have about as many drivers, so they get about equal shares."
    return (
        f"There are <b>{ratio} times</b> as many drivers on {crowded} as on {quiet}. The app "
        f"reverses that: the less crowded side gets a share that is {ratio} times as large."
    )


def _shares_sentence(
    paths: Paths, air: AirRounds, air_round: AirRound, later_paths: list[int]
) -> str:
    """Say what a Case 2 round gives its own path, and what it leaves for the later ones."""
    own = _sees_sentence(paths, air, air_round.path)
    rest = percent(air_round.access_after)
    if len(later_paths) == 1:
        return f"{own} A driver on {paths.name(later_paths[0])} sees <b>{rest}</b>."
    return f"{own} That leaves {rest} for the next round."


def _fixed_round_paragraphs(paths: Paths, air: AirRounds, index: int) -> list[str]:
    """Explain a Case 1 round, which sets the shares of all the paths that are left."""
    access = air.outcome.access
    own_path = paths.order[index]
    later_paths = paths.order[index + 1 :]
    alike = [j for j in later_paths if access[j] == access[own_path]]
    others = [j for j in later_paths if j not in alike]

    shares = [_sees_sentence(paths, air, own_path)]
    if alike:
        shares.append(f"Drivers on {paths.names(alike, 'later paths with that share')} do too.")
    if others:
        names = paths.names(others, "other later paths")
        shares.append(f"Drivers on {names} see <b>{percent(access[others[0]])}</b>.")
        if percent(access[others[0]]) == percent(access[own_path]):
            shares.append("The two shares differ by less than one percentage point.")
    stock = "the PoIs found"
    if index > 0:
        stock = f"the {percent(air.rounds[index].access_before)} that is still left"
    return [
        "Usually the app counts the drivers, and shows less where it is crowded. Here most drivers "
        "have the same preferences, so they might all switch together.",
        f"So the app sets shares that never change. Each path’s drivers see half of {stock}, plus "
        "or minus an amount that depends on the costs. No more rounds follow.",
        " ".join(shares),
    ]


def _sees_sentence(paths: Paths, air: AirRounds, j: int) -> str:
    share = percent(air.outcome.access[j])
    return f"A driver on {paths.name(j)} sees <b>{share}</b> of the PoIs found."


def _round_picture(paths: Paths, air: AirRounds, index: int) -> Picture:
    """The picture with the shares that are set so far. The earlier rounds' paths are pale."""
    is_last_round = index == len(air.rounds) - 1
    undecided = [] if is_last_round else paths.order[index + 1 :]
    access = air.outcome.access.copy()
    access[undecided] = 0
    column = RoadColumn(air.outcome.flow, access, faded=paths.order[:index])
    return paths.picture(column, undecided=undecided)


def _divided_bar(paths: Paths, air: AirRounds, index: int) -> str:
    """The HTML of a bar of all the PoIs found, as divided after the Case 2 round at this index."""
    is_last_round = index == len(paths) - 2
    decided = paths.order if is_last_round else paths.order[: index + 1]
    parts = []
    for position, j in enumerate(decided):
        kind = "this-round" if position >= index else "earlier"
        parts.append(_bar_part(air.outcome.access[j], paths.name(j), paths.colours[j], kind))
    if not is_last_round:
        left = air.rounds[index].access_after
        parts.append(_bar_part(left, "left to divide", NEUTRAL, "later"))
    title = "<b>How AIR divides the 100%</b>"
    return f'{title}<div class="divided-bar">{"".join(parts)}</div>'


def _bar_part(share: float, name: str, colour: str, kind: str) -> str:
    """The HTML of one part of the divided bar. `kind` is its CSS class."""
    text = f"{percent(share)}<small>{name}</small>" if share >= _MIN_LABELLED_SHARE else ""
    return f'<span class="{kind}" style="width:{share:.2%};--colour:{colour}">{text}</span>'


def _result_step(paths: Paths, comparison: Comparison) -> Step:
    air = comparison.outcomes["air"]
    moves_drivers = abs(air.flow - comparison.outcomes["none"].flow).max() >= _SAME_FLOW
    if moves_drivers:
        reason = "Drivers take a costlier path only if they see more of the PoIs there."
    else:
        reason = "Here drivers take the same paths as they do with no mechanism."
    paragraphs = [
        reason,
        common_steps.welfare_sentence("AIR", air, comparison),
        _drivers_get_sentences(comparison),
    ]
    next_label = "Next"
    if air_hides_much(comparison):
        paragraphs.append("The app could hide less, and still send drivers along the same paths.")
        next_label = "Try lifted AIR (beyond the paper)"
    picture = paths.picture(RoadColumn(air.flow, air.access))
    table = common_steps.scoreboard_of(comparison, "none", "air")
    return Step("The result", "What AIR achieves", paragraphs, picture, table, next_label)


def _drivers_get_sentences(comparison: Comparison) -> str:
    """Say what drivers get under AIR, and whether that is less than with no mechanism."""
    best_possible = comparison.optimum.welfare
    with_air = comparison.outcomes["air"].mean_payoff
    without = comparison.outcomes["none"].mean_payoff
    text = (
        "The paper’s welfare counts every PoI found, even if the app hides it. What drivers really "
        f"get is <b>{scoreboard.amount_in_words(with_air, best_possible)}</b>."
    )
    without_text = scoreboard.amount(without, best_possible)
    if with_air < without and scoreboard.amount(with_air, best_possible) != without_text:
        text += f" That is less than the {without_text} that they get with no mechanism."
    return text
