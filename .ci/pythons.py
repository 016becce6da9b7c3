"""Print each supported Python on this machine, oldest first: those on the PATH, and pyenv's."""

import os
import re
import subprocess
from pathlib import Path

OLDEST_SUPPORTED = (3, 11)


def candidates() -> list[Path]:
    """Every file named like a Python 3 interpreter, on the PATH or under pyenv."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
    files = [file for folder in folders for file in folder.glob("python3*")]
    return [file for file in files if re.fullmatch(r"python3(\.\d+)?", file.name)]


def release_of(python: Path) -> tuple[int, ...]:
    """An interpreter's version. Empty if it does not start, lacks venv, or is a pre-release."""
    code = "import ensurepip, platform; print(platform.python_version())"
    answer = subprocess.run([python, "-c", code], capture_output=True, text=True).stdout.strip()
    if not re.fullmatch(r"[\d.]+", answer):
        return ()
    return tuple(int(part) for part in answer.split("."))


if __name__ == "__main__":
    by_release = {release_of(python): python for python in candidates()}
    for release in sorted(by_release):
        if release >= OLDEST_SUPPORTED:
            print(by_release[release])
