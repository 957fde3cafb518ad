"""Replaces a stream's jittery timestamps with a straight line, and notices jumps in time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

JUMP_S = 0.3
"""A timestamp further than this from the line is a jump. Bluetooth bursts stay within it."""

_MEMORY_S = 20.0
# Holds the slope at the nominal rate for the first seconds, when jitter would swing it.
_NOMINAL_RATE_WEIGHT_S3 = 2.0


@dataclass(frozen=True)
class Stretch:
    """Samples with no jump among them."""

    rows: slice
    times_s: NDArray[np.float64]
    after_break: bool


class Dejitter:
    """Fits timestamp against sample count by least squares, forgetting old samples slowly.

    The slope follows a headset whose true rate differs from its nominal one.
    """

    def __init__(self, rate_hz: float) -> None:
        self._period_s = 1 / rate_hz
        self._last_s: float | None = None
        self._slope = 1.0
        # Weighted sums of 1, x, x², y and xy, where x is nominal time and y the timestamp,
        # both counted from the last sample.
        self._sums = np.zeros(5)

    def smooth(self, stamps_s: NDArray[np.float64]) -> list[Stretch]:
        stretches = []
        start = 0
        while start < len(stamps_s):
            after_break = self._fitting(stamps_s[start:]) == 0
            if after_break:
                self._last_s = float(stamps_s[start]) - self._period_s
                self._slope = 1.0
                self._sums[:] = 0
            rows = slice(start, start + max(1, self._fitting(stamps_s[start:])))
            stretches.append(Stretch(rows, self._fit(stamps_s[rows]), after_break))
            start = rows.stop
        return stretches

    def _nominal_s(self, count: int) -> NDArray[np.float64]:
        return np.arange(1, count + 1, dtype=np.float64) * self._period_s

    def _fitting(self, stamps_s: NDArray[np.float64]) -> int:
        """How many of the first timestamps carry on from the line."""
        if self._last_s is None:
            return 0
        expected_s = self._last_s + self._slope * self._nominal_s(len(stamps_s))
        astray = np.flatnonzero(~(np.abs(stamps_s - expected_s) <= JUMP_S))
        return int(astray[0]) if len(astray) else len(stamps_s)

    def _fit(self, stamps_s: NDArray[np.float64]) -> NDArray[np.float64]:
        assert self._last_s is not None
        x, y = self._nominal_s(len(stamps_s)), stamps_s - self._last_s
        fresh = np.array([len(x), x.sum(), x @ x, y.sum(), x @ y]) * self._period_s
        weight, sx, sxx, sy, sxy = self._sums * np.exp(-x[-1] / _MEMORY_S) + fresh
        self._slope = (sxy - sx * sy / weight + _NOMINAL_RATE_WEIGHT_S3) / (
            sxx - sx * sx / weight + _NOMINAL_RATE_WEIGHT_S3
        )
        fitted: NDArray[np.float64] = (sy - self._slope * sx) / weight + self._slope * x
        dx, dy = x[-1], fitted[-1]
        self._sums[:] = (
            weight,
            sx - weight * dx,
            sxx - 2 * dx * sx + weight * dx * dx,
            sy - weight * dy,
            sxy - dx * sy - dy * sx + weight * dx * dy,
        )
        times_s = self._last_s + fitted
        self._last_s = float(times_s[-1])
        return times_s
