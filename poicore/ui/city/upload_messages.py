"""The errors and notes that the page shows about uploaded files."""

from collections.abc import Sequence

import streamlit as st

from poicore.errors import ColumnsError, InputError
from poicore.files.notes import Caution
from poicore.ui import escape

NOTES_TITLE = "How your city was made"
_MAX_CAUTIONS = 2  # beside the map; more would push the button that plays off the screen


def show_file_error(file_description: str, error: InputError) -> None:
    """Say why a file cannot be used. `file_description` begins the sentence: "The PoI file"."""
    message = f"{file_description} cannot be used: {escape.markdown(str(error))}."
    if isinstance(error, ColumnsError):
        message += " If the file has the right columns, pick them below its first rows."
    st.error(message)


def show_cautions(notes: Sequence[str]) -> None:
    """Show the first few of the notes that change the result, if there are any."""
    cautions = [note for note in notes if isinstance(note, Caution)]
    if not cautions:
        return
    paragraphs = [escape.markdown(note) for note in cautions[:_MAX_CAUTIONS]]
    if len(cautions) > _MAX_CAUTIONS:
        paragraphs.append(f"There are more warnings below, under **{NOTES_TITLE}**.")
    st.warning("\n\n".join(paragraphs))


def show_folded_notes(notes: Sequence[str]) -> None:
    """Show all the notes on how the city was made, in a box that is closed at first."""
    if notes:
        with st.expander(NOTES_TITLE):
            st.markdown("\n".join(f"- {escape.markdown(note)}" for note in notes))
