"""Lets `python -m poicore` run the command line."""

from poicore.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
