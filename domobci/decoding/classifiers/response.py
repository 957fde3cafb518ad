"""What is known of the response before calibration, and the spatial filters that bring it out."""

from functools import cache

import numpy as np
from scipy import linalg

from domobci.decoding.arrays import Flags, Floats
from domobci.decoding.windows import BIN_S

_ENVELOPE_S = (0.0, 0.15, 0.5, 0.8)
_ENVELOPE = (0.1, 1.0, 1.0, 0.3)
_SMOOTHNESS_S = 0.028
_SHRINKAGE = 0.05


@cache
def time_prior(n_bins: int) -> Floats:
    """The covariance over bins of a likely response: smooth, and largest from 150 to 500 ms."""
    times_s = (np.arange(n_bins) + 0.5) * BIN_S
    envelope = np.interp(times_s, _ENVELOPE_S, _ENVELOPE)
    nearness = np.exp(-0.5 * ((times_s[:, None] - times_s) / _SMOOTHNESS_S) ** 2)
    return np.asarray(np.outer(envelope, envelope) * nearness)


def mean_response(epochs: Floats, labels: Flags, weights: Floats) -> Floats:
    """Channels × bins: the mean attended epoch less the mean of the others."""
    contrast = weights / np.where(labels, weights[labels].sum(), -weights[~labels].sum())
    return np.tensordot(contrast, epochs, 1)


def xdawn_filters(epochs: Floats, response: Floats, n_filters: int) -> Floats:
    """Filters × channels that make the response largest against the EEG (Rivet et al. 2009)."""
    samples = epochs.transpose(1, 0, 2).reshape(epochs.shape[1], -1)
    noise = samples @ samples.T / samples.shape[1]
    noise += _SHRINKAGE * np.diag(np.diag(noise))
    power = response @ time_prior(response.shape[1]) @ response.T
    return np.ascontiguousarray(linalg.eigh(power, noise)[1][:, -n_filters:].T)
