"""Plays a recording as LSL EEG and marker streams."""

import time
from collections import deque
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from domobci.eeg import lsl
from domobci.eeg.markers import (
    PRESENTER_STREAM,
    Flash,
    MarkerOutlet,
    TimedMarker,
    TrialEnd,
    TrialStart,
)
from domobci.eeg.recording import Recording
from domobci.eeg.source import REPLAY_MARK, Headset

REPLAY_STREAM = "DomoBCI-replay"

_BREAK_S = 1.0
_STEP_S = 0.02
# Markers are sent this long before their EEG, so that a busy reader still has them in time.
_MARKER_LEAD_S = 1.0
_DRAIN_S = 1.0


class EegOutlet:
    def __init__(self, headset: Headset) -> None:
        pylsl = lsl.library()
        count = len(headset.channels)
        info = pylsl.StreamInfo(
            headset.name, "EEG", count, headset.rate_hz, "float32", headset.name
        )
        info.set_channel_labels(list(headset.channels))
        info.set_channel_types("EEG")
        info.set_channel_units("microvolts")
        if headset.is_replay:
            info.desc().append_child_value(REPLAY_MARK, "1")
        self._outlet = pylsl.StreamOutlet(info)

    def push(self, eeg_uv: NDArray[np.float32], times_s: NDArray[np.float64]) -> None:
        if len(times_s):
            self._outlet.push_chunk(eeg_uv, times_s.tolist())

    def has_listener(self) -> bool:
        return bool(self._outlet.have_consumers())

    def close(self) -> None:
        self._outlet = None


class Player:
    """A break in the recording becomes a one-second gap in the timestamps."""

    def __init__(
        self,
        recording: Recording,
        *,
        eeg_stream: str = REPLAY_STREAM,
        marker_stream: str = PRESENTER_STREAM,
    ) -> None:
        self._recording = recording
        headset = Headset(eeg_stream, recording.rate_hz, recording.channels, is_replay=True)
        self._eeg = EegOutlet(headset)
        self._markers = MarkerOutlet(marker_stream)
        samples = np.arange(len(recording.eeg_uv), dtype=np.float64)
        breaks_passed = np.searchsorted(np.sort(recording.breaks), samples, side="right")
        self._times_s: NDArray[np.float64] = samples / recording.rate_hz + _BREAK_S * breaks_passed

    def wait_for_listeners(self, timeout_s: float) -> bool:
        deadline_s = time.monotonic() + timeout_s
        while not (self._eeg.has_listener() and self._markers.has_listener()):
            if time.monotonic() >= deadline_s:
                return False
            time.sleep(_STEP_S)
        return True

    def play(
        self, *, speed: float = 1.0, on_progress: Callable[[float], object] = lambda share: None
    ) -> None:
        """Timestamps keep the recording's spacing, so above speed 1 they run ahead of the clock."""
        start_s = lsl.now()
        markers = deque(self._timed_markers())
        sent = 0
        while sent < len(self._times_s):
            reached_s = (lsl.now() - start_s) * speed
            while markers and markers[0].time_s <= reached_s + _MARKER_LEAD_S * speed:
                due = markers.popleft()
                self._markers.push(due.marker, start_s + due.time_s)
            rows = slice(sent, int(np.searchsorted(self._times_s, reached_s, side="right")))
            self._eeg.push(self._recording.eeg_uv[rows], start_s + self._times_s[rows])
            sent = rows.stop
            on_progress(sent / len(self._times_s))
            time.sleep(_STEP_S)
        # Closing an outlet throws away what its readers have not yet taken.
        time.sleep(_DRAIN_S)

    def close(self) -> None:
        self._eeg.close()
        self._markers.close()

    def _timed_markers(self) -> Iterator[TimedMarker]:
        recording = self._recording
        for trial, target in enumerate(recording.targets):
            flashes = np.flatnonzero(recording.trials == trial)
            if not len(flashes):
                continue
            times_s = self._times_s[recording.onsets[flashes]].tolist()
            yield TimedMarker(TrialStart(shape=recording.shape, target=int(target)), times_s[0])
            for lit, time_s in zip(recording.lit[flashes], times_s, strict=True):
                yield TimedMarker(Flash(cells=np.flatnonzero(lit).tolist()), time_s)
            yield TimedMarker(TrialEnd(), times_s[-1])
