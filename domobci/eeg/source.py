"""Live EEG from an LSL stream, in microvolts and on one clock."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from domobci.eeg.dejitter import Dejitter
from domobci.eeg.inlet import StreamInfo, StreamReader, is_eeg
from domobci.errors import DomoError

MIN_RATE_HZ, MAX_RATE_HZ = 64, 2048
MAX_CHANNELS = 64

_CHUNK_S = 0.25
_MICROVOLTS_IN = {
    **dict.fromkeys(("v", "volt", "volts"), 1e6),
    **dict.fromkeys(("mv", "millivolt", "millivolts", "-3"), 1e3),
    **dict.fromkeys(("nv", "nanovolt", "nanovolts", "-9"), 1e-3),
}
_ELECTRODE_TYPES = {"", "eeg", "exg"}


@dataclass(frozen=True)
class Headset:
    name: str
    rate_hz: float
    channels: tuple[str, ...]


@dataclass(frozen=True)
class Chunk:
    eeg_uv: NDArray[np.float32]
    """samples × channels"""
    times_s: NDArray[np.float64]
    after_break: bool


@dataclass(frozen=True)
class NoSignal:
    cause: str


SourceEvent = Headset | Chunk | NoSignal


class EegSource(StreamReader):
    """Calls `deliver`, on its own thread, with a `Headset` and then its chunks, or `NoSignal`."""

    silence_s = 15.0

    def __init__(self, deliver: Callable[[SourceEvent], object]) -> None:
        super().__init__()
        self._deliver = deliver
        self._wanted: str | None = None
        self._may_guess = True

    def want(self, headset: str | None, *, may_guess: bool) -> None:
        """Reads the stream with this name or source id or, with `may_guess`, the only one."""
        if (headset, may_guess) != (self._wanted, self._may_guess):
            self._wanted, self._may_guess = headset, may_guess
            self.search_again()

    def _choose(self, streams: list[StreamInfo]) -> StreamInfo:
        wanted = self._wanted
        if wanted:
            found = [one for one in streams if is_eeg(one) and one.source_id() == wanted]
            found = found or [one for one in streams if is_eeg(one) and one.name() == wanted]
        elif self._may_guess:
            found = [one for one in streams if is_eeg(one)]
        else:
            raise DomoError("choose a headset: one on the network could be a neighbour's")
        if not found:
            raise DomoError(f"headset '{wanted}' was not found" if wanted else "no headset found")
        if len(found) > 1:
            names = ", ".join(sorted(f"{one.name()} ({one.source_id()})" for one in found))
            raise DomoError(f"several headsets were found, so choose one: {names}")
        return found[0]

    def _opened(self, info: StreamInfo) -> int:
        name, rate_hz = info.name(), float(info.nominal_srate())
        if not MIN_RATE_HZ <= rate_hz <= MAX_RATE_HZ:
            raise DomoError(
                f"'{name}' runs at {rate_hz:g} Hz; {MIN_RATE_HZ} to {MAX_RATE_HZ} Hz is needed"
            )
        described = _describe_channels(info)
        self._columns = [i for i, one in enumerate(described) if one.kind in _ELECTRODE_TYPES]
        if not 1 <= len(self._columns) <= MAX_CHANNELS:
            raise DomoError(
                f"'{name}' has {len(self._columns)} EEG channels; 1 to {MAX_CHANNELS} are needed"
            )
        electrodes = [described[column] for column in self._columns]
        labels = tuple(one.label or f"E{n}" for n, one in enumerate(electrodes, start=1))
        if len({label.lower() for label in labels}) < len(labels):
            labels = tuple(f"E{n}" for n in range(1, len(labels) + 1))
        self._scale = np.array([_MICROVOLTS_IN.get(one.unit, 1.0) for one in electrodes])
        self._held_uv = np.zeros(len(electrodes), np.float32)
        self._dejitter = Dejitter(rate_hz)
        self._deliver(Headset(name, rate_hz, labels))
        return round(rate_hz * _CHUNK_S)

    def _received(self, samples: NDArray[Any], stamps_s: NDArray[np.float64]) -> None:
        if samples.dtype == object:
            raise DomoError("the EEG stream carries text, not numbers")
        with np.errstate(over="ignore"):
            eeg_uv = (samples[:, self._columns] * self._scale).astype(np.float32)
        # One NaN would stay in the filters for good, so the last good value stands in for it.
        for row, column in np.argwhere(~np.isfinite(eeg_uv)):
            eeg_uv[row, column] = eeg_uv[row - 1, column] if row else self._held_uv[column]
        self._held_uv = eeg_uv[-1]
        for stretch in self._dejitter.smooth(stamps_s):
            self._deliver(Chunk(eeg_uv[stretch.rows], stretch.times_s, stretch.after_break))

    def _failed(self, cause: str) -> None:
        self._deliver(NoSignal(cause))


@dataclass(frozen=True)
class _Channel:
    label: str
    kind: str
    unit: str


def _describe_channels(info: StreamInfo) -> list[_Channel]:
    """A missing element reads as empty text, so a stream with no description works too."""
    described = []
    element = info.desc().child("channels").child("channel")
    for _ in range(info.channel_count()):
        label, kind, unit = (element.child_value(key).strip() for key in ("label", "type", "unit"))
        described.append(_Channel(label, kind.lower(), unit.lower()))
        element = element.next_sibling()
    return described
