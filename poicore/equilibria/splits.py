"""Conversions between a flow, its splits, and the splits' log-odds.

Drivers pass the k paths in order. The split p_λ = x_λ / Σ_{t≥λ} x_t is the share of those left who
stop at path λ, so there are k − 1 splits. They stay defined where a sub-game is empty. Solvers hold
them as log-odds, log(p / (1 − p)), which are called `log_odds` throughout.
"""

import numpy as np

from poicore.arrays import Floats


def chain_product(stop: Floats, go_on: Floats) -> Floats:
    """stop_j × Π_{λ<j} go_on_λ for each path (…, k), from factors (…, k − 1).

    The last path has no `stop` factor. `chain_product(p, 1 - p)` is the flow with the splits p.
    """
    values = np.ones((*stop.shape[:-1], stop.shape[-1] + 1))
    values[..., 1:] = go_on.cumprod(axis=-1)
    values[..., :-1] *= stop
    return values


def log_flow_of(log_odds: Floats) -> Floats:
    """The log of the flow (…, k) whose splits have these log-odds (…, k − 1)."""
    # This is `chain_product` in logs: log(1 − p) = −log(1 + e^odds), log p = −log(1 + e^−odds).
    log_flow = np.zeros((*log_odds.shape[:-1], log_odds.shape[-1] + 1))
    log_flow[..., 1:] = -np.logaddexp(0, log_odds).cumsum(axis=-1)
    log_flow[..., :-1] -= np.logaddexp(0, -log_odds)
    return log_flow


def log_odds_of(log_flow: Floats) -> Floats:
    """The log-odds (…, k − 1) of a flow's splits, from the log of the flow (…, k)."""
    last_to_second = log_flow[..., :0:-1]
    log_later_flow = np.logaddexp.accumulate(last_to_second, axis=-1)[..., ::-1]
    return log_flow[..., :-1] - log_later_flow


def split_of(log_odds: Floats) -> Floats:
    """The splits p that have these log-odds: the logistic function, safe from overflow."""
    return np.exp(-np.logaddexp(0, -log_odds))


def two_path_flow(flow: Floats) -> Floats:
    """Both paths' flows (…, 2), from the flow x (…) on the first: x and 1 − x."""
    return np.stack([flow, 1 - flow], axis=-1)
