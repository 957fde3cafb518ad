"""Puts samples on an even grid: spreads out bursts, fills small losses and notices jumps."""

from collections import deque
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

JUMP_S = 0.3
"""A longer gap is a break. A shorter one is filled."""

_STEADY_AFTER_S = 10.0
_LATE_S = 0.02
_EARLY_JUMP_S = 0.1
_HOLD_S = 0.6
_MEMORY_S = 2.0

_Times = NDArray[np.float64]
_Samples = NDArray[np.float32]


@dataclass(frozen=True)
class Stretch:
    """Evenly spaced samples with no jump among them."""

    eeg_uv: _Samples
    times_s: _Times
    after_break: bool
    n_filled: int = 0


class Dejitter:
    """Steady timestamps are believed, and a gap in them is filled at once.

    Bunched or jittery ones can be late but never early, so the grid follows the earliest of
    them. Samples that look late are held back: if the stream catches up they were delayed, and
    if it does not, those before them were lost.
    """

    def __init__(self, rate_hz: float) -> None:
        self._period_s = 1 / rate_hz
        self._last_stamp_s = np.nan
        self._unsteady_for_s = 0.0
        self._held: tuple[_Samples, _Times] | None = None
        self._last: tuple[_Samples, float] | None = None
        # When each recent chunk came, and how late it was against the grid before any move.
        self._lateness: deque[tuple[float, float]] = deque()
        self._moved_s = 0.0

    def push(self, eeg_uv: _Samples, stamps_s: _Times) -> list[Stretch]:
        steps_s = stamps_s - np.concatenate(([self._last_stamp_s], stamps_s[:-1]))
        self._last_stamp_s = stamps_s[-1]
        self._unsteady_for_s -= len(stamps_s) * self._period_s
        is_even = np.abs(steps_s - self._period_s) < self._period_s / 2
        if self._unsteady_for_s <= 0 and self._held is None and is_even.all():
            self._last = eeg_uv[-1], float(stamps_s[-1])
            return [Stretch(eeg_uv, stamps_s, after_break=False)]

        steps_back = steps_s < -JUMP_S
        if (steps_s[~steps_back] < self._period_s / 2).any():
            self._unsteady_for_s = _STEADY_AFTER_S
        stretches = []
        for start, stop in pairwise(sorted({0, *np.flatnonzero(steps_back), len(stamps_s)})):
            if steps_back[start]:
                self._held = self._last = None
            samples, stamps = eeg_uv[start:stop], stamps_s[start:stop]
            if self._held:
                samples = np.concatenate([self._held[0], samples])
                stamps = np.concatenate([self._held[1], stamps])
            times_s = self._spread(stamps) if self._held or self._unsteady_for_s > 0 else stamps
            ready = len(times_s)
            self._held = (samples[ready:], stamps[ready:]) if ready < len(stamps) else None
            stretches += self._without_gaps(samples[:ready], times_s) if ready else []
        return stretches

    def _spread(self, stamps_s: _Times) -> _Times:
        """The times of the first samples, up to the one that may follow a loss."""
        last_s = self._last[1] if self._last else stamps_s[0]
        times_s = last_s + np.arange(1, len(stamps_s) + 1) * self._period_s
        # No sample was later than the least late of those that follow it.
        late_s = np.minimum.accumulate((stamps_s - times_s)[::-1])[::-1]
        shift_s = 0.0
        if self._last is None or late_s[0] < -_EARLY_JUMP_S:
            self._last = None
            shift_s = self._start_afresh(stamps_s[-1], late_s[0])
        elif late_s[0] <= _LATE_S:
            shift_s = self._follow(stamps_s[-1], late_s[0])
        start = 0
        while start < len(stamps_s):
            if late_s[start] > shift_s + _LATE_S:
                if stamps_s[-1] - stamps_s[start] < _HOLD_S:
                    break
                shift_s = self._start_afresh(stamps_s[-1], late_s[start])
            stop = int(np.searchsorted(late_s, shift_s + _LATE_S, side="right"))
            times_s[start:stop] += shift_s
            start = stop
        return np.asarray(times_s[:start])

    def _start_afresh(self, now_s: float, late_s: float) -> float:
        self._lateness = deque([(now_s, self._moved_s)])
        return late_s

    def _follow(self, now_s: float, late_s: float) -> float:
        """How far to move the grid, so that it keeps up with a rate off the nominal one."""
        self._lateness.append((now_s, late_s + self._moved_s))
        while self._lateness[0][0] < now_s - _MEMORY_S:
            self._lateness.popleft()
        shift_s = min(lateness_s for _, lateness_s in self._lateness) - self._moved_s
        self._moved_s += shift_s
        return shift_s

    def _without_gaps(self, eeg_uv: _Samples, times_s: _Times) -> list[Stretch]:
        jumps = np.flatnonzero(np.diff(times_s) > JUMP_S) + 1
        stretches = []
        for start, stop in pairwise([0, *jumps, len(times_s)]):
            samples, times = eeg_uv[start:stop], times_s[start:stop]
            before = self._last if self._last and times[0] - self._last[1] <= JUMP_S else None
            self._last = samples[-1], float(times[-1])
            if before:
                samples, times = np.vstack([before[0], samples]), np.append(before[1], times)
            samples, times = self._interpolated(samples, times)
            new = slice(1 if before else 0, None)
            n_filled = len(times[new]) - int(stop - start)
            stretches.append(Stretch(samples[new], times[new], before is None, n_filled))
        return stretches

    def _interpolated(self, eeg_uv: _Samples, times_s: _Times) -> tuple[_Samples, _Times]:
        steps = np.maximum(np.rint(np.diff(times_s) / self._period_s), 1)
        if not (steps > 1).any():
            return eeg_uv, times_s
        places = np.append(0, np.cumsum(steps))
        grid = np.arange(places[-1] + 1)
        filled = np.column_stack([np.interp(grid, places, channel) for channel in eeg_uv.T])
        return filled.astype(np.float32), np.interp(grid, places, times_s)
