"""The deliberate pattern: eyes open, closed until a beep, and open again at once.

A blink is too short for it. Someone who dozes does not open their eyes at the beep, and the
switch then stays locked until they have been open for a good while.
"""

from collections import deque
from collections.abc import Callable
from statistics import fmean
from typing import Literal

from domobci.decoding.switches.windows import TICK_S

Sign = Literal["closing", "held", "pressed", "dropped"]
"""``held`` asks for the beep. Every ``closing`` ends in ``pressed`` or ``dropped``."""

LAG_S = 1.0
"""About how long the eyes have been closed at ``closing``."""

_SMOOTHING_S = 0.75
_CLOSED_ABOVE, _OPEN_BELOW = 0.6, 0.4
# Drowsy alpha hovers about the threshold, so each half of the pattern must be clear on average.
_CLEARLY = 0.7
_OPEN_BEFORE_S = 3.0
_OPEN_TO_UNLOCK_S = 10.0
_TO_REACT_S = 2.5
# Alpha can fade for two seconds while the eyes stay closed.
_OPEN_AFTER_S = 3.0
_BLINK_S = 1.0


class Pattern:
    def __init__(self, hold_s: float) -> None:
        self._hold_s = hold_s
        self._recent: deque[float] = deque(maxlen=round(_SMOOTHING_S / TICK_S))
        self._spell: deque[float] = deque(maxlen=round(max(hold_s, _OPEN_AFTER_S) / TICK_S))
        self._is_closed = False
        self._open_s = self._closed_s = 0.0
        self._needs_open_s = _OPEN_BEFORE_S
        self._stage: Callable[[], Sign | None] = self._waiting

    def tick(self, closed: float | None) -> Sign | None:
        """Takes the probability that the eyes are closed, or None if the EEG is unusable."""
        if closed is None:
            self._recent.clear()
            self._open_s = 0.0
            return None if self._stage == self._waiting else self._drop()
        self._recent.append(closed)
        was_closed = self._is_closed
        self._is_closed = fmean(self._recent) > (_OPEN_BELOW if was_closed else _CLOSED_ABOVE)
        if self._is_closed != was_closed:
            self._spell.clear()
        self._spell.append(closed)
        self._closed_s = self._closed_s + TICK_S if self._is_closed else 0.0
        sign = self._stage()
        if not self._is_closed:
            self._open_s += TICK_S
        elif self._closed_s > _BLINK_S:
            self._open_s = 0.0
        return sign

    def _waiting(self) -> Sign | None:
        if self._open_s >= self._needs_open_s:
            self._needs_open_s = _OPEN_BEFORE_S
            if self._is_closed:
                self._stage = self._holding
                return "closing"
        elif self._closed_s >= self._hold_s:
            self._needs_open_s = _OPEN_TO_UNLOCK_S
        return None

    def _holding(self) -> Sign | None:
        if not self._is_closed:
            return self._drop()
        if self._closed_s < self._hold_s:
            return None
        if fmean(self._spell) < _CLEARLY:
            return self._lock()
        self._stage = self._opening
        return "held"

    def _opening(self) -> Sign | None:
        is_late = self._closed_s > self._hold_s + _TO_REACT_S
        if is_late or (self._is_closed and self._open_s):
            return self._lock()
        if self._open_s < _OPEN_AFTER_S:
            return None
        if 1 - fmean(self._spell) < _CLEARLY:
            return self._lock()
        self._stage = self._waiting
        return "pressed"

    def _lock(self) -> Sign:
        self._needs_open_s = _OPEN_TO_UNLOCK_S
        return self._drop()

    def _drop(self) -> Sign:
        self._stage = self._waiting
        return "dropped"
