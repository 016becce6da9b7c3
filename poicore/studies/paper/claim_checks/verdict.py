"""What the check of one of the paper's claims is given, and the verdict that it returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from poicore.studies.paper.experiments import Experiment, Sample

ClaimStatus = Literal[
    # For a claim that the paper derives.
    "Holds",
    "Holds in part",
    "Does not hold",
    # For a result of its experiments.
    "Exceeded",
    "Roughly reproduced",
    "Depends on preferences",
    "Not reproduced",
]
# Runs an experiment on the named mechanism. The caller chooses the draws and the seed, and may
# cache the result.
GetSample = Callable[[Experiment, str], Sample]


@dataclass(frozen=True)
class ClaimVerdict:
    """How a claim fared, and the sentences that say why."""

    status: ClaimStatus
    reason: str


def theory_verdict(reason: str, *, holds: bool, holds_in_part: bool = False) -> ClaimVerdict:
    """The verdict on a claim that the paper derives. `holds_in_part` counts only if it fails."""
    if holds:
        return ClaimVerdict("Holds", reason)
    if holds_in_part:
        return ClaimVerdict("Holds in part", reason)
    return ClaimVerdict("Does not hold", reason)
