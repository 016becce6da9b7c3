"""The student's page as one file, so that a phone needs one request to have all of it."""

import base64
import hashlib
from functools import cache
from string import Template

import rjsmin

from poicore.ui.browser import asset

_SCRIPTS = ("play_requests.js", "play.js", "road_picture.js")


@cache
def page_html() -> str:
    """The student's page, with its style and its script written into it."""
    template = Template(asset("play.html"))
    return template.substitute(style=asset("play.css"), script=_script())


@cache
def page_headers() -> dict[str, str]:
    """The page's HTTP headers, which let it run no script but its own and reach no other server."""
    script_digest = hashlib.sha256(_script().encode()).digest()
    policy = (
        "default-src 'none'; connect-src 'self'; img-src data:; style-src 'unsafe-inline'; "
        f"script-src 'sha256-{base64.b64encode(script_digest).decode()}'"
    )
    return {"Content-Security-Policy": policy, "Cache-Control": "no-cache"}


def _script() -> str:
    """The page's scripts as one, without comments and spaces, since a host may not compress it.

    rjsmin cannot read a template literal inside another, so these scripts must have none.
    """
    return str(rjsmin.jsmin("\n".join(asset(name) for name in _SCRIPTS)))
