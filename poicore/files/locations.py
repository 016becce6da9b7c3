"""Where the dashboard's scripts, its data, and the user's cache and rooms are."""

import os
from pathlib import Path

from platformdirs import user_cache_path, user_data_path

_PACKAGE = Path(__file__).resolve().parents[1]
SITE = _PACKAGE / "_site" if (_PACKAGE / "_site").is_dir() else _PACKAGE.parent
DATA = SITE / "data"


def cache_folder() -> Path:
    return Path(os.environ.get("POICORE_CACHE") or user_cache_path("poicore", appauthor=False))


def data_folder() -> Path:
    return Path(os.environ.get("POICORE_DATA") or user_data_path("poicore", appauthor=False))
