"""Lead a mistyped address to the student's page, and a page's old address to its new one."""

from urllib.parse import parse_qsl, urlencode

from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from poicore.classroom.codes import looks_like_room_code, tidy_code

# For each released address whose page was joined to another: that page, and the parameters that
# open the same view there.
_MOVED_PAGES = {
    "claims": ("paper", {"tab": "claims"}),
    "experiments": ("paper", {"tab": "heatmaps"}),
    "share": ("./", {"share": "1"}),
}


class Redirects:
    """Middleware that redirects below `root`. A route there would hide Streamlit's own page."""

    def __init__(self, app: ASGIApp, root: str) -> None:
        self.app = app
        self.root = root

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        target = None
        if scope.get("method") in ("GET", "HEAD") and scope["path"].startswith(self.root):
            path = scope["path"].removeprefix(self.root)
            query = scope["query_string"].decode("latin-1")
            target = student_page_redirect(path, query) or moved_page_redirect(path, query)
        handler = RedirectResponse(target) if target else self.app
        await handler(scope, receive, send)


def student_page_redirect(path: str, query: str) -> str | None:
    """The address of the student's page, if this path and query seem meant for it; else None.

    `path` is below the app's root. The address is relative to it, because a proxy such as Community
    Cloud's adds to the path without telling us.
    """
    first_segment, *later_segments = path.split("/")
    parameters = {name.lower(): value for name, value in parse_qsl(query)}
    code_in_query = parameters.get("room", "")
    if first_segment.lower() == "play" and path != "play":  # /Play, /play/ or /play/CODE
        code_in_path = later_segments[0] if later_segments else ""
        code = code_in_query or code_in_path
    elif looks_like_room_code(first_segment):  # /CODE
        code = first_segment
    elif path == "" and code_in_query:  # /?room=CODE
        code = code_in_query
    else:
        return None
    address = "../" * len(later_segments) + "play"
    code = tidy_code(code)
    return f"{address}?{urlencode({'room': code})}" if code else address


def moved_page_redirect(path: str, query: str) -> str | None:
    """The relative address that a page has moved to, with the query kept; None if it has not."""
    name = path.removesuffix("/")
    if name not in _MOVED_PAGES:
        return None
    page, view_parameters = _MOVED_PAGES[name]
    to_root = "../" if path.endswith("/") else ""
    parameters = view_parameters | dict(parse_qsl(query, keep_blank_values=True))
    return f"{to_root}{page}?{urlencode(parameters)}"
