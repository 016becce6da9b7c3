"""Keep a user's text as text, in each of the languages that it passes through."""

import html
import re

# Streamlit looks for links, emoji and arrows after it has undone Markdown's escapes.
_LIVE = re.compile(r"(?i):(?=[\w/+-])|www(?=\.)|@|-(?=[->])|<(?=[-=])|[>~](?==)")
_WORD_JOINER = "\u2060"


def markdown(text: str) -> str:
    inert = _LIVE.sub(rf"\g<0>{_WORD_JOINER}", " ".join(text.split()))
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", inert)


def plotly(text: str, limit: int = 32) -> str:
    """Long names are cut in the middle, so that they do not squeeze the chart away."""
    if len(text) > limit:
        text = f"{text[: limit - 9]}…{text[-8:]}"
    return html.escape(text, quote=False)


def html_entities(text: str) -> str:
    """For HTML that also passes through folium's Jinja templates and JavaScript strings."""
    return re.sub(r"[^A-Za-z0-9 ]", lambda match: f"&#{ord(match[0])};", text)
