"""One visitor's scenario and view. Controls only show them and propose edits to them."""

import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import streamlit as st

from poicore.errors import InputError
from poicore.geo.city import City
from poicore.mechanisms.slider_rule import RuleSettings
from poicore.sandbox.draft import Draft
from poicore.studies.comparison import Comparison, with_given_flow
from poicore.studies.lesson.exercises import Exercise
from poicore.studies.paper.claims import Witness
from poicore.studies.worst_game.search import DEFAULT_PATH_COUNTS, SearchProgress
from poicore.ui.view import View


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

    def with_witness_flow(self, comparison: Comparison) -> Comparison:
        """The comparison at the witness's own equilibrium, or as it is if that names none."""
        if self.witness.flow:
            return with_given_flow(comparison, self.witness.highlighted, self.witness.flow)
        return comparison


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

    # The page, and what is open on it.
    page: str = ""  # its name
    just_arrived: bool = False  # true until the page has read its own parts of the address
    messages: list[Message] = field(default_factory=list)  # that have yet to be shown
    replaced_draft: Draft | None = None  # the visitor's own, which a page has just replaced
    table_open: bool = False  # the preference table
    share_dialog_open: bool = False
    requested_csvs: set[str] = field(default_factory=set)  # the charts' names, until they are sent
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

    def close_outdated_claim(self) -> None:
        """Close the open claim if the scenario, equilibrium or benchmark is not its witness's."""
        if not self.open_claim:
            return
        witness = self.open_claim.witness
        shows_witness = (
            witness.draft.scenario == self.draft.scenario
            and witness.which == self.view.which
            and witness.benchmark == self.view.benchmark
        )
        if not shows_witness:
            self.open_claim = None

    def report_refused_edit(self, error: InputError) -> None:
        """Warn, at the top of the page, that an edit was refused and why."""
        self.messages.append(Message(f"That change was not made: {error}.", is_problem=True))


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
