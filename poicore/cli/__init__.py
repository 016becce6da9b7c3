"""The terminal."""

from poicore.cli.commands import main

__all__ = ["main"]
