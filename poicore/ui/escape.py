"""Keep a user's text as text, in each of the languages that it passes through."""

import html
import re

# Streamlit looks for links, emoji and arrows after it has undone Markdown's escapes. So each such
# pattern is broken up, with an invisible character after its start.
_STREAMLIT_PATTERN_START = re.compile(
    r"""
      :(?=[\w/+-])  # :smile:, :red[x] or http://
    | www(?=\.)
    | @             # an email address
    | -(?=[->])     # -- or ->
    | <(?=[-=])     # <- or <=
    | [>~](?==)     # >= or ~=
    """,
    re.IGNORECASE | re.VERBOSE,
)
_WORD_JOINER = "\u2060"
_ASCII_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
_TAIL_LENGTH = 8  # characters kept from the end of a name that is cut


def markdown(text: str) -> str:
    """The text on one line, escaped so that Streamlit's Markdown shows it as it is."""
    one_line = " ".join(text.split())
    without_patterns = _STREAMLIT_PATTERN_START.sub(rf"\g<0>{_WORD_JOINER}", one_line)
    return _ASCII_PUNCTUATION.sub(r"\\\g<0>", without_patterns)


def plotly(text: str, limit: int = 32) -> str:
    """The text escaped for a Plotly label.

    Beyond `limit` characters it is cut in the middle, so that it does not squeeze the chart away.
    """
    if len(text) > limit:
        head_length = limit - _TAIL_LENGTH - len("…")
        text = f"{text[:head_length]}…{text[-_TAIL_LENGTH:]}"
    return html.escape(text, quote=False)


def html_entities(text: str) -> str:
    """The text with all but ASCII letters, digits and spaces written as HTML entities.

    That is safe even in HTML that passes through folium's Jinja templates and JavaScript strings.
    """
    return re.sub(r"[^A-Za-z0-9 ]", lambda match: f"&#{ord(match[0])};", text)
