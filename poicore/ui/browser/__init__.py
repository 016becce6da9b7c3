"""The scripts and style sheets that run in the visitor's browser."""

from functools import cache
from importlib.resources import files


@cache
def asset(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")
