"""Values that the visitor has set for single paths or types, and how set shares are reconciled."""

from collections.abc import Sequence

from poicore.sandbox.rescaling import ones_if_all_zero

# Pairs of a path's or type's index and the value set for it, the latest last.
Overrides = tuple[tuple[int, float], ...]

_ROUNDING_SLACK = 1e-12  # by which set shares may exceed 1, and still count as adding up


def without_override(overrides: Overrides, index: int) -> Overrides:
    """The overrides, less any for the path or type at this index."""
    return tuple(override for override in overrides if override[0] != index)


def with_override(overrides: Overrides, index: int, value: float) -> Overrides:
    """The overrides, with this one as the latest in place of any for the same index."""
    return (*without_override(overrides, index), (index, value))


def apply_share_overrides(shares: Sequence[float], overrides: Overrides) -> Sequence[float]:
    """The types' shares in per cent, with those that are set held at their values from 0 to 1.

    The other types make up the rest, in the proportions of `shares`. If that cannot add up, only
    the latest override holds, the earlier ones make up the rest, and the other types get nothing.
    If no override applies, `shares` is returned on its own scale.
    """
    type_count = len(shares)
    set_shares = {i: share for i, share in overrides if i < type_count}
    if not set_shares or type_count == 1:
        return shares

    all_can_hold = len(set_shares) < type_count and sum(set_shares.values()) <= 1 + _ROUNDING_SLACK
    if all_can_hold:
        fixed = set_shares
        flexible = {i: share for i, share in enumerate(shares) if i not in set_shares}
    else:
        latest_index, latest_share = set_shares.popitem()
        fixed = {latest_index: latest_share}
        flexible = set_shares

    remainder = max(round(1 - sum(fixed.values()), 12), 0)
    proportions = ones_if_all_zero(list(flexible.values()))
    scale = remainder / sum(proportions)
    scaled = {i: scale * proportion for i, proportion in zip(flexible, proportions, strict=True)}
    fractions = fixed | scaled
    # Keeping nine digits drops the rounding noise.
    return [float(f"{100 * fractions.get(i, 0):.9g}") for i in range(type_count)]
