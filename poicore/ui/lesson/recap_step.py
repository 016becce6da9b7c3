"""The lesson's recap: its main points, and a table of what each mechanism delivers."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from poicore.studies.lesson.predictions import lesson_text, recap_rows
from poicore.ui import shell
from poicore.ui.tables import table_html


def draw(picture_area: DeltaGenerator) -> None:
    """Draw the recap, with its points and its table in `picture_area`."""
    text = lesson_text()["recap"]
    st.markdown(text["idea"])
    header = ["Delivered, of the optimum", "Two paths", "Six paths, in Los Angeles"]
    with picture_area:
        points = "".join(f"<li>{point}</li>" for point in text["points"])
        table = table_html(header, recap_rows())
        st.html(f'<div class="stage recap"><ul>{points}</ul>{table}</div>')
    shell.link_to("home", "**Open the Sandbox →**")
