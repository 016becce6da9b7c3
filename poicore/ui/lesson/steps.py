"""The lesson's chapters and steps, in order."""

from typing import NamedTuple


class Step(NamedTuple):
    """One step of the lesson."""

    address: str  # its `?step=`; saved links hold the numbers, so a new step gets a name
    key: str  # in data/lesson.toml
    label: str


CHAPTERS = {
    "The problem": (
        Step("1", "play", "Play"),
        Step("2", "overlap", "Overlap"),
        Step("3", "selfish", "No-Mech"),
        Step("4", "optimum", "Optimum"),
    ),
    "The paper’s two answers": (
        Step("5", "air", "AIR"),
        Step("6", "price", "AIR’s price"),
        Step("six", "six", "Six paths"),
        Step("lift", "lift", "Lift AIR"),
        Step("7", "asp", "ASP"),
        Step("asp-six", "asp-six", "ASP on six"),
        Step("8", "basins", "Equilibria"),
    ),
    "Your own rule": (
        Step("9", "hide", "Hide"),
        Step("refund", "refund", "Refund"),
        Step("toll", "toll", "Toll"),
        Step("anarchy", "anarchy", "Worst game"),
        Step("pay", "pay", "Pay"),
        Step("recap", "recap", "Recap"),
        Step("10", "exercises", "Exercises"),
    ),
}
STEPS = tuple(step for steps in CHAPTERS.values() for step in steps)
STEP_BY_ADDRESS = {step.address: step for step in STEPS}


def neighbour(step: Step, offset: int) -> Step | None:
    """The step that lies `offset` places after this one; None if the lesson ends before it."""
    index = STEPS.index(step) + offset
    return STEPS[index] if 0 <= index < len(STEPS) else None
