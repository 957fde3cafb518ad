"""The causal front end: band-pass filtered EEG in, one epoch of bin means for each flash out."""

import math
from collections import deque

import numpy as np
from numpy.typing import ArrayLike
from scipy import signal

from domobci.decoding.arrays import Floats

BAND_HZ = (1.0, 20.0)
BIN_S = 0.025
N_BINS = 32
EARLY_BINS = 18
"""The part of an epoch that holds most of the response, and can be scored before the rest."""
MAX_LATENESS_S = 5.0
"""How long after the end of its epoch a flash can still be scored."""
MAX_CHUNK_S = 1.0

_ORDER = 2
_MAX_VALID = 1e9
# EEG spans more than this in µV, and even an amplifier's start-up swing spans less in volts.
_VOLTS_BELOW = 0.1


class FrontEnd:
    """Keeps the last few seconds. Its output does not depend on how the input was chunked."""

    _state: Floats

    def __init__(self, n_channels: int, rate_hz: float) -> None:
        self.rate_hz = rate_hz
        self.samples_seen = 0
        self.max_chunk = math.ceil(MAX_CHUNK_S * rate_hz)
        self._sections = signal.butter(_ORDER, BAND_HZ, "bandpass", fs=rate_hz, output="sos")
        self._binnings = {bins: _binning_matrix(bins, rate_hz) for bins in (EARLY_BINS, N_BINS)}
        self.early_samples = len(self._binnings[EARLY_BINS])
        self.epoch_samples = len(self._binnings[N_BINS])
        self._kept = self.epoch_samples + math.ceil(MAX_LATENESS_S * rate_hz) + self.max_chunk
        self._raw = np.empty((2 * self._kept, n_channels))
        self._filtered = np.empty_like(self._raw)
        self._first_sample = 0
        self._breaks: deque[int] = deque()
        self._restart()

    def mark_break(self) -> None:
        """The next sample follows a jump in time."""
        if self.samples_seen not in self._breaks:
            self._breaks.append(self.samples_seen)
        self._restart()

    def push(self, eeg: ArrayLike) -> None:
        """Takes samples × channels. Only `max_chunk` at a time keeps every epoch in reach."""
        samples = np.asarray(eeg)
        for start in range(0, len(samples), self.max_chunk):
            self._append(samples[start : start + self.max_chunk].astype(np.float64))

    def _append(self, raw: Floats) -> None:
        raw[~(np.abs(raw) < _MAX_VALID)] = np.nan
        filtered, self._state = signal.sosfilt(
            self._sections, self._without_offset(raw), axis=0, zi=self._state
        )
        if self.samples_seen - self._first_sample + len(raw) > len(self._raw):
            self._forget()
        start = self.samples_seen - self._first_sample
        self._raw[start : start + len(raw)] = raw
        self._filtered[start : start + len(raw)] = filtered
        self.samples_seen += len(raw)

    def epoch(self, onset: int, n_bins: int = N_BINS) -> Floats | None:
        """Channels × bins in µV, NaN for a flat or missing channel. None without unbroken EEG."""
        binning = self._binnings[n_bins]
        start, end = onset - self._first_sample, onset + len(binning)
        if start < 0 or end > self.samples_seen or any(onset < at < end for at in self._breaks):
            return None
        window = slice(start, start + len(binning))
        epoch = self._filtered[window].T @ binning
        spans = np.ptp(self._raw[window], axis=0)
        is_live = spans > 0
        if 2 * np.count_nonzero(spans[is_live] < _VOLTS_BELOW) > np.count_nonzero(is_live):
            epoch *= 1e6
        epoch[~is_live] = np.nan
        return epoch

    def _restart(self) -> None:
        n_channels = self._raw.shape[1]
        self._state = np.zeros((len(self._sections), 2, n_channels))
        self._offset = np.full(n_channels, np.nan)
        self._last = np.zeros(n_channels)

    def _without_offset(self, raw: Floats) -> Floats:
        """Starts each channel from 0, so a DC offset makes no step, and holds it over gaps."""
        is_missing = np.isnan(raw)
        if np.isnan(self._offset).any():
            first = raw[is_missing.argmin(axis=0), np.arange(raw.shape[1])]
            self._offset = np.where(np.isnan(self._offset), first, self._offset)
        centred: Floats = raw - self._offset
        if is_missing.any():
            rows = np.where(is_missing, 0, np.arange(1, len(raw) + 1)[:, None])
            held = np.maximum.accumulate(rows, axis=0)
            centred = np.take_along_axis(np.vstack([self._last, centred]), held, axis=0)
        self._last = centred[-1]
        return centred

    def _forget(self) -> None:
        used = self.samples_seen - self._first_sample
        for buffer in (self._raw, self._filtered):
            buffer[: self._kept] = buffer[used - self._kept : used]
        self._first_sample = self.samples_seen - self._kept
        while self._breaks and self._breaks[0] < self._first_sample:
            self._breaks.popleft()


def _binning_matrix(n_bins: int, rate_hz: float) -> Floats:
    """Samples × bins. A sample on an edge is shared, so bins span the same time at any rate."""
    width = BIN_S * rate_hz
    edges = np.arange(n_bins + 1) * width
    starts = np.arange(math.ceil(edges[-1] + 0.5 - 1e-9))[:, None] - 0.5
    overlap = np.minimum(starts + 1, edges[1:]) - np.maximum(starts, edges[:-1])
    return np.asarray(np.maximum(overlap, 0) / width)
