"""LDA with a block-Toeplitz covariance (Sosulski and Tangermann 2022) and a shrunk response.

A short calibration's weak point is the mean response, so that gets a Gaussian-process prior:
smooth in time, and in space like the response that was seen.
"""

import copy
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import linalg

from domobci.decoding.arrays import Flags, Floats
from domobci.decoding.classifiers.base import Classifier
from domobci.decoding.classifiers.response import mean_response, time_prior, xdawn_filters
from domobci.decoding.windows import EARLY_BINS

_MAX_COMPONENTS = 10
_SHRINKAGE = 0.004
_UNSEEN_SHARE = 0.05


@dataclass(frozen=True)
class Moments:
    """All that the fit needs of a set of epochs, whose features run bin by bin."""

    counts: Floats
    """The weight of the other flashes, and of the attended ones."""
    sums: Floats
    """2 × features"""
    products: Floats
    """features × features"""

    def __add__(self, other: "Moments") -> "Moments":
        counts, sums = self.counts + other.counts, self.sums + other.sums
        return Moments(counts, sums, self.products + other.products)

    def __mul__(self, share: float) -> "Moments":
        return Moments(self.counts * share, self.sums * share, self.products * share)


class ToeplitzLda(Classifier):
    """Also scores the first `EARLY_BINS` bins of an epoch. Many channels go through xDAWN."""

    is_quick = True

    def moments(self, epochs: Floats, labels: Flags, weights: Floats) -> Moments:
        features = (epochs.transpose(0, 2, 1) @ self.filters_.T).reshape(len(epochs), -1)
        membership = np.array([~labels, labels]) * weights
        scaled = features * np.sqrt(weights)[:, None]
        return Moments(membership.sum(axis=1), membership @ features, scaled.T @ scaled)

    def with_more(self, moments: Moments) -> Self:
        """A copy that is fitted to these epochs as well."""
        other = copy.copy(self)
        other._solve(self.moments_ + moments)
        return other

    def _fit(self, epochs: Floats, labels: Flags, weights: Floats) -> None:
        self.filters_: Floats = np.eye(epochs.shape[1])
        if epochs.shape[1] > _MAX_COMPONENTS:
            response = mean_response(epochs, labels, weights)
            self.filters_ = xdawn_filters(epochs, response, _MAX_COMPONENTS)
        self._solve(self.moments(epochs, labels, weights))

    def _outputs(self, epochs: Floats) -> Floats:
        weights, offset = self.weights_[epochs.shape[2]]
        return epochs.reshape(len(epochs), -1) @ weights - offset

    def _solve(self, moments: Moments) -> None:
        self.moments_ = moments
        width, total = len(self.filters_), moments.counts.sum()
        means = moments.sums / moments.counts[:, None]
        noise = _block_toeplitz((moments.products - means.T @ moments.sums) / total, width)
        response = _shrunk(means[1] - means[0], noise, float((1 / moments.counts).sum()), width)
        centre = moments.sums.sum(axis=0) / total
        # The leading block of a Cholesky factor is the factor for the leading bins.
        factor = linalg.cholesky(noise, lower=True, check_finite=False)
        whitened = linalg.solve_triangular(factor, response, lower=True, check_finite=False)
        n_bins = len(response) // width
        self.weights_: dict[int, tuple[Floats, float]] = {}
        for bins in {min(EARLY_BINS, n_bins), n_bins}:
            size = bins * width
            unit = whitened[:size] / (np.linalg.norm(whitened[:size]) or 1.0)
            found = linalg.solve_triangular(factor[:size, :size].T, unit, check_finite=False)
            on_channels = self.filters_.T @ found.reshape(bins, width).T
            self.weights_[bins] = (on_channels.ravel(), float(found @ centre[:size]))
            if bins == n_bins:
                self._boundary = float(found @ (means.mean(axis=0) - centre))


def _block_toeplitz(covariance: Floats, width: int) -> Floats:
    """Averages the blocks of each time lag, and tapers them linearly with the lag."""
    n_bins = len(covariance) // width
    blocks = covariance.reshape(n_bins, width, n_bins, width)
    # A lag has n_bins - lag blocks, so dividing every sum by n_bins is the taper.
    lags = np.array([blocks.diagonal(lag, 0, 2).sum(axis=-1) for lag in range(n_bins)]) / n_bins
    variances = np.diag(lags[0])
    lags[0] += np.diag(_SHRINKAGE * variances + 1e-9 * variances.mean())
    both_ways = np.concatenate([lags[:0:-1].transpose(0, 2, 1), lags])
    bins = np.arange(n_bins)
    tiled = both_ways[bins - bins[:, None] + n_bins - 1]
    return np.asarray(tiled.transpose(0, 2, 1, 3).reshape(covariance.shape))


def _shrunk(seen: Floats, noise: Floats, error_share: float, width: int) -> Floats:
    """The posterior mean of a response that was seen with an error of `error_share` × noise."""
    response = seen.reshape(-1, width).T
    in_time = time_prior(response.shape[1])
    in_space = response @ in_time @ response.T
    in_space *= (seen @ seen) / (np.trace(in_space) * np.trace(in_time) or 1.0)
    background = noise[:width, :width]
    strength = np.trace(np.linalg.solve(background, in_space)) / width
    prior = np.kron(in_time, in_space + _UNSEEN_SHARE * strength * background)
    factor = linalg.cho_factor(prior + error_share * noise, check_finite=False)
    return np.asarray(prior @ linalg.cho_solve(factor, seen, check_finite=False))
