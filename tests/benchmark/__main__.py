"""Run the sections named on the command line, or all, and print a Markdown table."""

import os
import platform
import sys

# The solver's targets are for one core.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

from tests.benchmark import (
    answers,
    browser,
    challenges,
    classroom,
    readers,
    rules,
    sandbox,
    solver,
    table,
)

SECTIONS = {
    "solver": solver,
    "rules": rules,
    "readers": readers,
    "browser": browser,
    "sandbox": sandbox,
    "challenges": challenges,
    "classroom": classroom,
    "answers": answers,
}

chosen = sys.argv[1:] or list(SECTIONS)
if not set(chosen) <= set(SECTIONS):
    sys.exit(f"choose sections from: {', '.join(SECTIONS)}")
print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n")
print(table.HEADER)
for name in chosen:
    for row in SECTIONS[name].measure():
        print(row.markdown(), flush=True)
