"""The legend under the map. browser/page.css draws its symbols."""

import streamlit as st

_SYMBOLS = (
    '<span><i class="rich"></i><i class="poor"></i> '
    "PoIs found: larger and deeper if worth more</span>"
    '<span><i class="withheld"></i> Withheld from the average driver</span>'
    '<span><i class="missed"></i> Missed</span>'
    '<span><i class="car"></i> Drivers</span>'
)


def draw(has_hypothetical_paths: bool) -> None:
    """Draw the legend. It explains dashed lines only if some path has no route in the city."""
    hint = "Zoom in to see more."
    if has_hypothetical_paths:
        hint += " Dashed paths are hypothetical."
    st.html(f'<p class="map-key">{_SYMBOLS}<span>{hint}</span></p>')
