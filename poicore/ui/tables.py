"""Small tables on a page, and the button that downloads a table as CSV."""

import html
from collections.abc import Callable, Sequence

import streamlit as st

from poicore.files.csv_export import Rows, to_csv_file


def csv_button(rows: Callable[[], Rows], name: str) -> None:
    """Draw a button that downloads NAME.csv. `rows` is called only when it is pressed."""
    st.download_button(
        "CSV",
        lambda: to_csv_file(rows()),
        f"{name}.csv",
        "text/csv",
        key=f"csv:{name}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def table_html(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """The HTML of a small table. The header's cells are HTML, and the rows' are plain text.

    A Markdown table would take far longer to draw.
    """
    lines = ["".join(f"<th>{cell}</th>" for cell in header)]
    for row in rows:
        lines.append("".join(f"<td>{html.escape(cell)}</td>" for cell in row))
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return f'<table class="numbers" tabindex="0">{body}</table>'


def show_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Draw a small table. The header's cells are HTML, and the rows' are plain text."""
    st.html(table_html(header, rows))
