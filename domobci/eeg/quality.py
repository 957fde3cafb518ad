"""Judges each electrode's contact from a few seconds of its signal."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import signal

Verdict = Literal["good", "flat", "saturated", "hum", "noisy"]

WINDOW_S = 5
"""Long enough that a blink or a swallow changes no verdict."""

_FLAT_UV = 0.5
_NOISY_UV = 40.0
_HUM_UV = 20.0
_LOWEST_RAIL_UV = 400.0
_SHARE_AT_RAIL = 0.1
_MAX_VALID_UV = 1e9
_VOLTS_BELOW = 0.1
_TRACE_BAND_HZ = (1.0, 30.0)
_TRACE_RATE_HZ = 64


@dataclass(frozen=True)
class Contact:
    verdict: Verdict
    level_uv: float
    """RMS in 2–40 Hz without the alpha band, which closed eyes can make very large."""
    hum_uv: float
    """RMS around 50 or 60 Hz, whichever is larger. 0 where the rate is too low to show it."""


def judge(eeg_uv: ArrayLike, rate_hz: float) -> list[Contact]:
    """Takes samples × channels, at least a second of them. Levels are medians over seconds."""
    eeg, second = _usable(eeg_uv), round(rate_hz)
    seconds = eeg[len(eeg) % second :].reshape(-1, second, eeg.shape[1])
    frequencies_hz, density = signal.periodogram(signal.detrend(seconds, 1), second, "hann", axis=1)

    def rms_uv(*bands_hz: tuple[int, int]) -> NDArray[np.float64]:
        inside = [(frequencies_hz >= low) & (frequencies_hz <= high) for low, high in bands_hz]
        return np.asarray(
            np.median(np.sqrt(density[:, np.any(inside, axis=0)].sum(axis=1)), axis=0)
        )

    levels_uv = rms_uv((2, 7), (14, 40))
    hums_uv = np.maximum(rms_uv((48, 52)), rms_uv((58, 62)))
    is_at_rail = ((eeg == eeg.max(axis=0)) | (eeg == eeg.min(axis=0))) & (
        np.abs(eeg) >= _LOWEST_RAIL_UV
    )
    return [
        Contact(_verdict(level, hum, at_rail), round(level, 1), round(hum, 1))
        for level, hum, at_rail in zip(
            levels_uv.tolist(), hums_uv.tolist(), is_at_rail.mean(axis=0).tolist(), strict=True
        )
    ]


def traces_uv(eeg_uv: ArrayLike, rate_hz: float) -> NDArray[np.float64]:
    """Channels × points, filtered and thinned for drawing."""
    sections = signal.butter(4, _TRACE_BAND_HZ, "bandpass", fs=rate_hz, output="sos")
    eeg = _usable(eeg_uv)
    filtered = signal.sosfiltfilt(sections, eeg, axis=0, padtype="even", padlen=len(eeg) // 2)
    return np.asarray(filtered[:: max(1, round(rate_hz / _TRACE_RATE_HZ))].T, np.float64)


def _verdict(level_uv: float, hum_uv: float, share_at_rail: float) -> Verdict:
    if share_at_rail >= _SHARE_AT_RAIL:
        return "saturated"
    if hum_uv > max(_HUM_UV, level_uv):
        return "hum"
    if level_uv < _FLAT_UV:
        return "flat"
    return "noisy" if level_uv > _NOISY_UV else "good"


def _usable(eeg_uv: ArrayLike) -> NDArray[np.float64]:
    """Holds the last value over missing samples, and scales a stream that is really in volts."""
    eeg = np.array(eeg_uv, np.float64)
    is_valid = np.abs(eeg) < _MAX_VALID_UV
    rows = np.where(is_valid, np.arange(len(eeg))[:, None], is_valid.argmax(axis=0))
    eeg = np.take_along_axis(np.where(is_valid, eeg, 0), np.maximum.accumulate(rows), axis=0)
    spans = np.ptp(eeg, axis=0)
    is_volts = 2 * np.count_nonzero((spans > 0) & (spans < _VOLTS_BELOW)) > np.count_nonzero(spans)
    return eeg * 1e6 if is_volts else eeg
