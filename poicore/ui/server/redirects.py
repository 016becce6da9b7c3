"""Lead a mistyped address to the student's page, and a page's old address to its new one."""

from urllib.parse import parse_qsl, urlencode

from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from poicore.classroom.names import looks_like_code, tidy_code

# Released addresses of pages that have been joined to others, with what opens the same view.
_MOVED = {
    "claims": ("paper", {"tab": "claims"}),
    "experiments": ("paper", {"tab": "heatmaps"}),
    "share": ("./", {"share": "1"}),
}


class Redirects:
    """Middleware, because a route at the root would hide Streamlit's own page."""

    def __init__(self, app: ASGIApp, root: str) -> None:
        self.app = app
        self.root = root

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        target = None
        if scope.get("method") in ("GET", "HEAD") and scope["path"].startswith(self.root):
            path = scope["path"].removeprefix(self.root)
            query = scope["query_string"].decode("latin-1")
            target = way_to_play(path, query) or new_address(path, query)
        answer = RedirectResponse(target) if target else self.app
        await answer(scope, receive, send)


def way_to_play(path: str, query: str) -> str | None:
    """The student's page, relative to a path below the app's root; None if it is not meant.

    Relative, because a proxy such as Community Cloud's adds to the path without telling us.
    """
    first, *rest = path.split("/")
    asked = {name.lower(): value for name, value in parse_qsl(query)}.get("room", "")
    if first.lower() == "play" and path != "play":
        code = asked or "".join(rest[:1])
    elif looks_like_code(first):
        code = first
    elif path == "" and asked:
        code = asked
    else:
        return None
    up = "../" * len(rest)
    code = tidy_code(code)
    return f"{up}play?{urlencode({'room': code})}" if code else f"{up}play"


def new_address(path: str, query: str) -> str | None:
    """Where a page has moved to, with the link's own parameters kept; None if it has not."""
    name = path.removesuffix("/")
    if name not in _MOVED:
        return None
    page, view = _MOVED[name]
    up = "../" if path.endswith("/") else ""
    return f"{up}{page}?{urlencode(view | dict(parse_qsl(query, keep_blank_values=True)))}"
