"""One visitor's scenario and view. Controls only show them and propose edits to them."""

import secrets
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Protocol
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
    which: Which = "typical"  # which of a mechanism's equilibria
    show: str = "main"  # "main" for the default mechanisms, or "all"
    rule: str = ""  # the visitor's own rule as `RuleSettings.text`; empty if it is not shown

    @property
    def built_in(self) -> tuple[str, ...]:
        """The names of the mechanisms shown, without the visitor's own rule."""
        return tuple(MECHANISMS) if self.show == "all" else DEFAULT_MECHANISMS

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the mechanisms shown, with the visitor's own rule last."""
        if not self.rule:
            return self.built_in
        return (*self.built_in, RuleSettings.parse(self.rule).name)

    def find_slider(self, draft: Draft, key: str) -> Slider | None:
        """The slider with this key, of the draft or of the rule shown; None if there is none."""
        if self.rule and key in RULE_SLIDERS:
            return rule_slider(draft, RuleSettings.parse(self.rule), key)
        return find_slider(draft, key)

    def with_slider(self, key: str, value: float) -> "View":
        """The view with a slider at this value. Only the sliders of a rule shown change it."""
        if self.rule and key in RULE_SLIDERS:
            settings = RuleSettings.parse(self.rule).with_value(key, value)
            return replace(self, rule=settings.text)
        return self


ComparisonsByStop = Mapping[float, Comparison]  # by the slider's stop
Frame = dict[str, Any]  # a page's picture at one stop of a slider, as JSON for browser/live.js


class FrameRenderer(Protocol):
    """How a page is drawn at any stop of a slider, so that it can follow a drag.

    It is immutable, and equal renderers draw alike, so that visitors can share their frames.
    """

    def names(self, view: View) -> tuple[str, ...]:
        """The names of the mechanisms that must be solved to draw this view."""

    def frame(self, comparison: Comparison, view: View, with_details: bool) -> Frame | None:
        """The frame for one stop's result; None if only a run of the page can draw it.

        It has `texts` (HTML by name), `charts` or a `map`, and a `stamp`: a fingerprint that is
        equal for frames that look the same. `with_details` asks for the whole page; without it,
        what lies below the first screen may be left out.
        """

    def for_all_frames(
        self, slider: Slider, solved: ComparisonsByStop, view: View, with_details: bool
    ) -> Frame:
        """What all of a slider's frames share, as fields to add to the reply that holds them."""


@dataclass(frozen=True)
class WorstGameSearch:
    """A search for a mechanism's worst game. Equal searches find the same game."""

    name: str  # the mechanism's
    seed: int = 0
    paths: tuple[int, ...] = DEFAULT_PATH_COUNTS  # the numbers of paths to try
    as_in_paper: bool = False


@dataclass(frozen=True)
class Pin:
    """A result kept beside the charts, to compare before with after."""

    title: str
    comparison: Comparison


@dataclass(frozen=True)
class OpenClaim:
    """One of the paper's claims with its verdict, while its witness is open in the sandbox."""

    statement: str
    status: str
    reason: str
    witness: Witness


class Message(NamedTuple):
    """Plain text for the top of the page."""

    text: str
    is_problem: bool  # a warning, and not mere news


@dataclass
class Visit:
    """One visitor's state, from one run of a page to the next.

    It is kept in one object, because Streamlit may stop a run at any touch of the session state.
    """

    draft: Draft
    view: View = field(default_factory=View)
    token: str = field(default_factory=lambda: secrets.token_hex(12))  # names it to the browser

    # Edits from the sidebar, and following a drag.
    last_applied_edit: int = 0  # the number of the browser's last edit that has been applied
    edit_lock: threading.Lock = field(default_factory=threading.Lock)  # runs can overlap
    last_moved_slider: str = ""  # its key
    renderer: FrameRenderer | None = None  # of the last page drawn that can follow a drag
    slow_to_solve: bool = False  # whether the scenario was, when that page was drawn

    # The page, and what is open on it.
    page: str = ""  # its name
    just_arrived: bool = False  # true until the page has read its own parts of the address
    messages: list[Message] = field(default_factory=list)  # that have yet to be shown
    replaced_draft: Draft | None = None  # the visitor's own, which a page has just replaced
    table_open: bool = False  # the preference table
    share_dialog_open: bool = False
    pin: Pin | None = None
    open_claim: OpenClaim | None = None
    exercise: Exercise | None = None

    # The visitor's own work.
    city: City | None = None
    # Their rule as it was last shown, so that it survives being switched off.
    last_rule_settings: RuleSettings = field(default_factory=RuleSettings)
    # Their latest few searches that have finished.
    searches: dict[WorstGameSearch, SearchProgress] = field(default_factory=dict)

    # For the address that others are given.
    in_cloud_frame: bool = False  # only the browser knows: Streamlit reports the outer address
    typed_url: str = ""  # the app's root, if the visitor has corrected our guess

    @property
    def rule_settings(self) -> RuleSettings:
        """The visitor's own rule, whether or not it is shown."""
        return RuleSettings.parse(self.view.rule) if self.view.rule else self.last_rule_settings

    def show_rule(self, settings: RuleSettings) -> None:
        """Make this the visitor's rule, and show it beside the other mechanisms."""
        self.last_rule_settings = settings
        self.view = replace(self.view, rule=settings.text)

    def report_refused_edit(self, error: InputError) -> None:
        """Warn, at the top of the page, that an edit was refused and why."""
        self.messages.append(Message(f"That change was not made: {error}.", is_problem=True))


# For routes, which have no session. The references are weak, so a visit ends with its session.
visits_by_token: WeakValueDictionary[str, Visit] = WeakValueDictionary()


def visit() -> Visit:
    """The Visit of the session whose page is running."""
    current: Visit = st.session_state.visit
    return current


def set_draft(draft: Draft) -> None:
    """Make this the visitor's draft."""
    visit().draft = draft


def set_view(**changes: Any) -> None:
    """Change these fields of the visitor's view."""
    current = visit()
    current.view = replace(current.view, **changes)


def own_city() -> City | None:
    """The visitor's own city, as long as the scenario is played on its routes; otherwise None."""
    current = visit()
    city = current.city
    if city is None or current.draft.base_preset:
        return None
    is_played = city.routes[0].name == current.draft.scenario.paths[0].name
    return city if is_played else None


def draft_callback(change: Callable[..., Draft], *arguments: object) -> Callable[..., None]:
    """A widget callback that replaces the visitor's draft with `change(draft, *arguments, ...)`.

    The callback's own arguments come last. A refused edit leaves the draft alone, with a warning.
    """

    def apply(*values: object) -> None:
        try:
            set_draft(change(visit().draft, *arguments, *values))
        except InputError as error:
            visit().report_refused_edit(error)

    return apply


def show_message(message: str, problem: bool = True) -> None:
    """Show plain text at the top of the page until the next interaction; a problem as a warning."""
    visit().messages.append(Message(message, is_problem=problem))
