"""Takes artefacts out of an epoch, and says how far what is left can be trusted.

A blink, a clench or an electrode pop puts far more power into a few spatial directions than
the resident's ordinary EEG does. Those directions are turned down, the more the larger they are.
"""

import numpy as np

from domobci.decoding.arrays import Floats

_POWER_LIMIT = 3.6
_HOPELESS = 4.0
_RIDGE = 1e-3
_MAX_SAMPLES = 20_000
_QUIETEST = 0.4
_SILENT = 0.01
_EXPONENT = 0.5


class Cleaner:
    def __init__(self, background: Floats) -> None:
        """`background` is channels × channels, from `background_covariance`."""
        self._colouring = np.linalg.cholesky(background)
        self._whitening = np.linalg.inv(self._colouring)
        # With more channels, the strongest direction of ordinary EEG is stronger by chance.
        self._limit = _POWER_LIMIT * max(1.0, len(background) / 8)

    def clean(self, epochs: Floats) -> tuple[Floats, Floats]:
        """Cleaned epochs × channels × bins, and each one's weight: 1 if ordinary, 0 if lost."""
        white = self._whitening @ epochs
        n_channels, n_bins = white.shape[1:]
        is_wide = n_channels <= n_bins
        short = white if is_wide else white.mT
        powers, directions = np.linalg.eigh(short @ short.mT / n_bins)
        gains = self._limit / np.maximum(powers, self._limit)
        short = (directions * gains[:, None, :]) @ (directions.mT @ short)
        noise = (powers * gains).sum(axis=1) / n_channels
        is_usable = (powers[:, (powers.shape[1] - 1) // 2] < _HOPELESS * self._limit) & (
            noise > _SILENT
        )
        weights = is_usable * np.maximum(noise, _QUIETEST) ** -_EXPONENT
        return self._colouring @ (short if is_wide else short.mT), weights


def background_covariance(epochs: Floats) -> Floats:
    """The spatial covariance of ordinary EEG, which artefacts in `epochs` hardly change."""
    _, n_channels, n_bins = epochs.shape
    epochs = epochs[:: 1 + len(epochs) * n_bins // _MAX_SAMPLES]
    samples = epochs.transpose(0, 2, 1).reshape(-1, n_channels)
    covariance = np.diag(np.median(samples**2, axis=0))
    for _ in range(4):
        powers = _powers(samples, covariance)
        weights = np.maximum(1, powers / (2 * np.median(powers))) ** -2.0
        covariance = (samples * weights[:, None]).T @ samples / weights.sum()
        covariance += _RIDGE * np.diag(np.diag(covariance))
    typical = np.median(_powers(samples, covariance).reshape(-1, n_bins).mean(axis=1))
    return np.asarray(covariance * typical)


def _powers(samples: Floats, covariance: Floats) -> Floats:
    white = samples @ np.linalg.inv(np.linalg.cholesky(covariance)).T
    return np.asarray(np.einsum("ij,ij->i", white, white) / len(covariance))
