"""The errors and notes that the page shows about an uploaded file."""

import streamlit as st

from poicore.errors import ColumnsError, InputError
from poicore.ui import escape

_MAX_NOTES = 20


def show_file_error(file_description: str, error: InputError) -> None:
    """Say why a file cannot be used. `file_description` begins the sentence: "The PoI file"."""
    message = f"{file_description} cannot be used: {escape.markdown(str(error))}."
    if isinstance(error, ColumnsError):
        message += " Pick the columns below."
    st.error(message)


def show_notes(notes: tuple[str, ...]) -> None:
    """Show the notes from reading a file, if there are any, in one box and up to a limit."""
    if notes:
        lines = [escape.markdown(note) for note in notes[:_MAX_NOTES]]
        st.info("  \n".join(lines))
