"""A flow as a chain of splits: p_λ = x_λ / Σ_{t≥λ} x_t, the share of those left who stop at path λ.

Splits stay defined where a sub-game is empty. Solvers hold them as log-odds.
"""

import numpy as np

from poicore.arrays import Floats


def chain_product(stop: Floats, go_on: Floats) -> Floats:
    """stop_j × Π_{λ<j} go_on_λ, with the last path taking all that is left."""
    values = np.ones((*stop.shape[:-1], stop.shape[-1] + 1))
    values[..., 1:] = go_on.cumprod(axis=-1)
    values[..., :-1] *= stop
    return values


def log_flow_of(odds: Floats) -> Floats:
    log_flow = np.zeros((*odds.shape[:-1], odds.shape[-1] + 1))
    log_flow[..., 1:] = -np.logaddexp(0, odds).cumsum(axis=-1)
    log_flow[..., :-1] -= np.logaddexp(0, -odds)
    return log_flow


def odds_of(log_flow: Floats) -> Floats:
    later = np.logaddexp.accumulate(log_flow[..., :0:-1], axis=-1)[..., ::-1]
    return log_flow[..., :-1] - later


def split_of(odds: Floats) -> Floats:
    return np.exp(-np.logaddexp(0, -odds))
