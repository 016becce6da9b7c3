"""One visitor's scenario and view. Controls only show them and propose edits to them."""

import secrets
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Protocol
from weakref import WeakValueDictionary

import streamlit as st

from poicore.errors import InputError
from poicore.geo.city import City
from poicore.mechanisms import DEFAULT_MECHANISMS, MECHANISMS
from poicore.mechanisms.slider_rule import RULE_SLIDERS, RuleSettings
from poicore.sandbox.draft import Draft
from poicore.sandbox.sliders import Slider, find_slider, rule_slider
from poicore.solver import Which
from poicore.studies.comparison import Benchmark, Comparison
from poicore.studies.lesson.exercises import Exercise
from poicore.studies.paper.claims import Witness
from poicore.studies.worst_game.search import DEFAULT_PATH_COUNTS, SearchProgress


@dataclass(frozen=True)
class View:
    """How results are shown. The fields are also parameters of the link."""

    benchmark: Benchmark = "optimum"
    which: Which = "typical"
    show: str = "main"
    rule: str = ""  # the four settings of the visitor's own rule, if it is shown

    @property
    def built_in(self) -> tuple[str, ...]:
        """The mechanisms shown, without the visitor's own rule."""
        return tuple(MECHANISMS) if self.show == "all" else DEFAULT_MECHANISMS

    @property
    def names(self) -> tuple[str, ...]:
        """The mechanisms shown, with the visitor's own rule last."""
        return (*self.built_in, RuleSettings.parse(self.rule).name) if self.rule else self.built_in

    def find_slider(self, draft: Draft, key: str) -> Slider | None:
        """A slider of the scenario, or of the rule in view. None if there is no such slider."""
        if self.rule and key in RULE_SLIDERS:
            return rule_slider(draft, RuleSettings.parse(self.rule), key)
        return find_slider(draft, key)

    def with_slider(self, key: str, value: float) -> "View":
        """With a slider at this value. Only the rule's sliders change the view."""
        if self.rule and key in RULE_SLIDERS:
            return replace(self, rule=RuleSettings.parse(self.rule).with_value(key, value).text)
        return self


ComparisonsByStop = Mapping[float, Comparison]  # by the slider's stop
Frame = dict[str, Any]


class FrameRenderer(Protocol):
    """How a page is drawn at any stop of a slider, so that it can follow a drag.

    It is immutable, and equal renderers draw alike, so that visitors can share their frames.
    """

    def names(self, view: View) -> tuple[str, ...]:
        """The mechanisms to solve."""

    def frame(self, comparison: Comparison, view: View, whole: bool) -> Frame | None:
        """What browser/live.js paints at one stop: a `stamp`, `texts`, and `charts` or a `map`.

        Without `whole` it may leave out what lies below the first screen. None if that stop
        can be drawn only by running the page.
        """

    def for_all_frames(
        self, slider: Slider, solved: ComparisonsByStop, view: View, whole: bool
    ) -> Frame:
        """What the browser needs once for a whole slider."""


@dataclass(frozen=True)
class WorstGameSearch:
    """A search for a mechanism's worst game. Equal searches find the same game."""

    name: str
    seed: int = 0
    paths: tuple[int, ...] = DEFAULT_PATH_COUNTS
    as_in_paper: bool = False


@dataclass(frozen=True)
class Pin:
    """A result kept beside the charts, to compare before with after."""

    title: str
    comparison: Comparison


@dataclass(frozen=True)
class OpenClaim:
    """A claim whose witness is open in the sandbox."""

    statement: str
    status: str
    reason: str
    witness: Witness


@dataclass
class Visit:
    """Kept in one object, because Streamlit may stop a run at any touch of the session state."""

    draft: Draft
    view: View = field(default_factory=View)
    token: str = field(default_factory=lambda: secrets.token_hex(12))
    last_applied_edit: int = 0  # the number of the browser's last edit that has been applied
    editing: threading.Lock = field(default_factory=threading.Lock)  # runs can overlap
    last_moved: str = ""  # a slider's key
    renderer: FrameRenderer | None = None  # of the page last drawn
    slow_to_solve: bool = False  # the scenario, when it was last drawn
    page: str = ""
    arriving: bool = False  # until the page has read its own parts of the address
    messages: list[tuple[str, bool]] = field(default_factory=list)
    replaced: Draft | None = None  # the visitor's own scenario, while another page's is shown
    table_open: bool = False
    pin: Pin | None = None
    open_claim: OpenClaim | None = None
    exercise: Exercise | None = None
    sharing: bool = False  # whether the Share dialog is open
    city: City | None = None
    in_cloud_frame: bool = False  # only the browser knows: Streamlit reports the outer address
    typed_url: str = ""  # the app's root, if the visitor has corrected our guess
    last_settings: RuleSettings = field(
        default_factory=RuleSettings
    )  # kept while the rule is not shown
    searches: dict[WorstGameSearch, SearchProgress] = field(
        default_factory=dict
    )  # the latest few, finished

    @property
    def rule_settings(self) -> RuleSettings:
        """The visitor's own rule, whether or not it is shown."""
        return RuleSettings.parse(self.view.rule) if self.view.rule else self.last_settings

    def show_rule(self, settings: RuleSettings) -> None:
        """Make this the visitor's rule, and show it beside the other mechanisms."""
        self.last_settings = settings
        self.view = replace(self.view, rule=settings.text)


# For routes, which have no session. A visit leaves with its session.
visits: WeakValueDictionary[str, Visit] = WeakValueDictionary()


def visit() -> Visit:
    current: Visit = st.session_state.visit
    return current


def set_draft(new: Draft) -> None:
    visit().draft = new


def set_view(**changes: Any) -> None:
    current = visit()
    current.view = replace(current.view, **changes)


def own_city() -> City | None:
    """The visitor's own city, as long as the scenario is played on its routes."""
    city, draft = visit().city, visit().draft
    played = city and city.routes[0].name == draft.scenario.paths[0].name and not draft.base_preset
    return city if played else None


def edit(change: Callable[..., Draft], *arguments: object) -> Callable[..., None]:
    """A widget callback that applies a Draft method. A refused edit leaves the scenario alone."""

    def apply(*values: object) -> None:
        try:
            set_draft(change(visit().draft, *arguments, *values))
        except InputError as error:
            show_message(f"That change was not made: {error}.")

    return apply


def show_message(message: str, problem: bool = True) -> None:
    """Show plain text at the top of the page, until the next interaction."""
    visit().messages.append((message, problem))
