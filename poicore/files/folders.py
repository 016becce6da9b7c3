"""Where the dashboard's scripts, its data, and the user's cache and rooms are."""

import os
from pathlib import Path

from platformdirs import user_cache_path, user_data_path

_PACKAGE = Path(__file__).resolve().parents[1]
_INSTALLED_SITE = _PACKAGE / "_site"
# The folder of app.py, pages/ and data/: inside an installed package, or a checkout's root.
SITE = _INSTALLED_SITE if _INSTALLED_SITE.is_dir() else _PACKAGE.parent
SHIPPED_DATA = SITE / "data"  # the data that ships with the package


def cache_folder() -> Path:
    """The folder for downloads: POICORE_CACHE, or else the system's usual place for a cache."""
    return Path(os.environ.get("POICORE_CACHE") or user_cache_path("poicore", appauthor=False))


def data_folder() -> Path:
    """The folder for the classroom's rooms: POICORE_DATA, or else the system's usual place."""
    return Path(os.environ.get("POICORE_DATA") or user_data_path("poicore", appauthor=False))
