"""How the EEG is filtered, and which part of it after a flash a classifier gets."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import signal

from domobci.decoding.arrays import Floats

BIN_S = 0.025
N_BINS = 32
EARLY_BINS = 18
"""The part of an epoch that holds most of the response, and can be scored before the rest."""

_HIGHEST_SHARE_OF_RATE = 0.45


@dataclass(frozen=True, kw_only=True)
class Window:
    band_hz: tuple[float, float]
    design: Callable[..., Any]
    """A filter design function of SciPy, with its order given."""
    delay_rad: float
    """The low-pass's delay of slow waves, times its angular frequency."""
    bin_s: float
    n_bins: int
    baseline_s: float = 0.0
    """The mean of this much EEG before the flash is taken from every bin."""
    early_bins: int | None = None

    @property
    def times_s(self) -> Floats:
        return np.asarray((np.arange(self.n_bins) + 0.5) * self.bin_s)

    def sections(self, rate_hz: float) -> Floats:
        band_hz = self.band_hz[0], self._low_pass_hz(rate_hz)
        return np.asarray(self.design(band_hz, "bandpass", fs=rate_hz, output="sos"))

    def lead_samples(self, rate_hz: float) -> float:
        """The low-pass delays the EEG less at a low rate, by 4 ms at 64 Hz; the bins follow it."""
        ideal = rate_hz / (math.pi * self.band_hz[1])
        real = 1 / math.tan(math.pi * self._low_pass_hz(rate_hz) / rate_hz)
        return (ideal - real) * self.delay_rad / 2

    def _low_pass_hz(self, rate_hz: float) -> float:
        return min(self.band_hz[1], _HIGHEST_SHARE_OF_RATE * rate_hz)


STANDARD = Window(
    band_hz=(1.0, 20.0),
    design=partial(signal.butter, 2),
    delay_rad=math.sqrt(2),
    bin_s=BIN_S,
    n_bins=N_BINS,
    early_bins=EARLY_BINS,
)
SLOW = Window(
    band_hz=(0.1, 10.0),
    design=partial(signal.cheby1, 4, 0.5),  # As a band-pass, its order is 8.
    delay_rad=2.7,
    bin_s=0.667 / 14,
    n_bins=14,
)
"""That of the SVM ensemble."""
BROAD = Window(
    band_hz=(0.5, 40.0),
    design=partial(signal.butter, 5),
    delay_rad=3.24,
    bin_s=0.01,
    n_bins=80,
    baseline_s=0.2,
)
"""That of the classifiers of amplitude and canonical correlation."""
