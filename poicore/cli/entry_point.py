"""Parse the command line, run the command that it names, and choose the exit status."""

import argparse
import io
import os
import runpy
import sys
from collections.abc import Sequence
from typing import NoReturn

from poicore.cli import gowalla_command, pois_command, solve_command, sweep_command
from poicore.cli.messages import print_notes
from poicore.errors import InputError
from poicore.files.folders import SITE
from poicore.version import __version__

_EXIT_BAD_INPUT = 2
_EXIT_INTERRUPTED = 130  # as a shell reports Ctrl-C


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command in `arguments`, or else in `sys.argv`, and return the exit status.

    Bad input gets one line on standard error, and status 2.
    """
    if arguments is None:
        arguments = sys.argv[1:]
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every console can print every name
    try:
        if arguments and arguments[0] == "app":
            _start_dashboard(streamlit_flags=arguments[1:])
        else:
            options = _build_parser().parse_args(arguments)
            options.run(options)
            sys.stdout.flush()
    except InputError as error:
        print_notes(f"poicore: {error}")
        return _EXIT_BAD_INPUT
    except BrokenPipeError:
        # The reader, such as head, has had enough. Python's last flush must not fail as well.
        null_device = os.open(os.devnull, os.O_WRONLY)
        os.dup2(null_device, sys.stdout.fileno())
    except KeyboardInterrupt:
        return _EXIT_INTERRUPTED
    return 0


def _start_dashboard(streamlit_flags: Sequence[str]) -> None:
    """Run `streamlit run app.py` in this process."""
    sys.argv = ["streamlit", "run", str(SITE / "app.py"), *streamlit_flags]
    runpy.run_module("streamlit", run_name="__main__")


class _Parser(argparse.ArgumentParser):
    """A parser that raises InputError, where argparse would print its usage and exit."""

    def error(self, message: str) -> NoReturn:
        raise InputError(message)


def _build_parser() -> _Parser:
    """Return the parser of all the commands. It sets `options.run` to the one that is chosen."""
    parser = _Parser(prog="poicore", description="Li and Duan's routing game.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"poicore {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    def add_command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    # Listed only for --help: `main` hands this command to Streamlit without parsing it.
    app_parser = add_command("app", "start the dashboard; further flags go to Streamlit")
    app_parser.set_defaults(run=None)

    for name, module in (
        ("solve", solve_command),
        ("sweep", sweep_command),
        ("pois", pois_command),
        ("gowalla", gowalla_command),
    ):
        command_parser = add_command(name, module.SUMMARY)
        command_parser.set_defaults(run=module.run)
        module.add_arguments(command_parser)
    return parser
