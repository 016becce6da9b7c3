"""The student's page as one file, so that a phone needs one request to have all of it."""

import base64
import hashlib
from functools import cache
from string import Template

from poicore.ui.browser import asset


@cache
def page_html() -> str:
    return Template(asset("play.html")).substitute(style=asset("play.css"), script=asset("play.js"))


@cache
def page_headers() -> dict[str, str]:
    """The page runs no script but its own, and reaches no server but ours."""
    digest = hashlib.sha256(asset("play.js").encode()).digest()
    policy = (
        "default-src 'none'; connect-src 'self'; img-src data:; style-src 'unsafe-inline'; "
        f"script-src 'sha256-{base64.b64encode(digest).decode()}'"
    )
    return {"Content-Security-Policy": policy, "Cache-Control": "no-cache"}
