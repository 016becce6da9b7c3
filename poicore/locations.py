"""Where the dashboard's scripts, its data and the user's cache are."""

import os
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).resolve().parent
SITE = _PACKAGE / "_site" if (_PACKAGE / "_site").is_dir() else _PACKAGE.parent
DATA = SITE / "data"


def cache_folder() -> Path:
    return Path(os.environ.get("POICORE_CACHE") or user_cache_path("poicore", appauthor=False))


@cache
def asset(name: str) -> str:
    """A script or style sheet of the dashboard."""
    return (_PACKAGE / "ui" / name).read_text(encoding="utf-8")
