"""The `poicore` command line. `entry_point.py` lists the commands, and each has its own module."""

from poicore.cli.entry_point import main

__all__ = ["main"]
