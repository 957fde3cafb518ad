"""Turns calibration recordings into a model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from domobci.decoding.arrays import Flags, Floats
from domobci.decoding.channel_watch import faulty_channels
from domobci.decoding.classifiers import BLEND, KINDS
from domobci.decoding.cleaning import Cleaner, background_covariance
from domobci.decoding.examples import CalibrationEpochs, Examples, cut_epochs
from domobci.decoding.front_end import EARLY_BINS
from domobci.decoding.model import CalibrationReport, Model
from domobci.decoding.prediction import predict
from domobci.decoding.scorer import EARLY, Scale, fit_scale
from domobci.decoding.validation import TrialResponses, auc, held_out_outputs
from domobci.eeg.recording import Recording
from domobci.errors import DomoError

CLASSIFIERS = ("auto", *KINDS)

_MIN_EPOCHS_PER_CLASS = 20
# Far above 0, because cross-validated scores of noise vary more than independent ones would.
_MIN_LOG_ODDS = 14.0
_MIN_SEPARATION = 0.15
# Cross-validation is noisy, so another classifier must clearly beat the blend to replace it.
_CLEAR_LEAD = 1.05
_ENOUGH_SIGMAS = 22.0
_ENOUGH_TRIALS = 3
_ENOUGH_ATTENDED = 60
_MOST_ATTENDED = 400


class NoResponseError(DomoError):
    """The calibration holds no response that a classifier can use."""


def train(recordings: Sequence[Recording], *, classifier: str = "auto") -> Model:
    """Learns from the trials that have a target. Idle trials show how noisy the scores get."""
    if classifier not in CLASSIFIERS:
        raise DomoError(f"unknown classifier '{classifier}'; choose from {', '.join(CLASSIFIERS)}")
    found = _screen(recordings)
    data, attended = found.data, found.data[~found.data.is_idle]
    kinds = KINDS.keys() if classifier == "auto" else {classifier, "toeplitz", "swlda"}
    outputs = held_out_outputs(data, kinds, found.early.epochs)
    scales = {
        name: _scale(found.early if name == EARLY else data, values)
        for name, values in outputs.items()
    }
    chosen = _strongest(scales) if classifier == "auto" else classifier
    if scales[chosen].separation < _MIN_SEPARATION:
        raise NoResponseError(f"The response is too weak for {chosen}. Try the default classifier.")
    accuracy, seconds = predict(recordings, data, outputs[chosen], scales[chosen])
    channels = np.array(recordings[0].channels)
    report = CalibrationReport(
        classifier=chosen,
        auc=round(auc(outputs[chosen][~data.is_idle], attended.labels), 4),
        swlda_auc=round(auc(outputs["swlda"][~data.is_idle], attended.labels), 4),
        predicted_accuracy=round(accuracy, 2),
        predicted_seconds=round(seconds, 1),
        dropped_trials=found.dropped_trials,
        dropped_channels=channels[~found.is_live].tolist(),
    )
    # Rounded as in the model file, so that a saved model decides exactly as this one.
    epochs = attended.epochs.astype(np.float32).astype(np.float64)
    return Model(
        channels=tuple(channels[found.is_live].tolist()),
        background=found.background,
        examples=Examples(epochs, attended.responses, attended.weights),
        scales=scales,
        report=report,
    )


def calibration_is_enough(recording: Recording) -> bool:
    """True once more calibration would hardly help: the response is well measured, or absent.

    What limits a classifier is the error of the mean response, so a strong response needs few
    flashes and a weak one many.
    """
    targets = recording.targets[recording.trials]
    n_attended = recording.lit[targets >= 0, targets[targets >= 0]].sum()
    if n_attended >= _MOST_ATTENDED:
        return True
    if n_attended < _ENOUGH_ATTENDED or np.sum(recording.targets >= 0) < _ENOUGH_TRIALS:
        return False
    try:
        return _screen([recording]).sigmas >= _ENOUGH_SIGMAS
    except NoResponseError:
        return bool(n_attended >= _MOST_ATTENDED // 2)


@dataclass(frozen=True)
class _Screened:
    """A calibration without its faulty channels, lost epochs and looked-away trials."""

    data: CalibrationEpochs
    early: CalibrationEpochs
    background: Floats
    is_live: Flags
    dropped_trials: tuple[int, ...]
    sigmas: float


def _screen(recordings: Sequence[Recording]) -> _Screened:
    if not any(np.any(recording.targets >= 0) for recording in recordings):
        raise NoResponseError("No trial has a known target, so there is nothing to learn from.")
    raw = cut_epochs(recordings)
    _require_epochs(raw, "The calibration is too short to learn from. Run it for longer.")
    is_live = _live_channels(raw.epochs)
    raw = replace(raw, epochs=raw.epochs[:, is_live])
    raw = raw[np.isfinite(raw.epochs.sum(axis=(1, 2))) & is_live.any()]
    unusable = "Too little of the EEG can be used. Check the electrodes and calibrate again."
    _require_epochs(raw, unusable)
    background = background_covariance(raw.epochs)
    cleaner = Cleaner(background)
    epochs, weights = cleaner.clean_all(raw.epochs)
    raw, data = raw[weights > 0], replace(raw, epochs=epochs, weights=weights)[weights > 0]
    _require_epochs(data, unusable)
    responses = TrialResponses(data, held_out_outputs(data, ["toeplitz"])["toeplitz"])
    # Tested before any trial is dropped: dropping the worst would flatter pure noise.
    if responses.log_odds() < _MIN_LOG_ODDS:
        raise NoResponseError(
            "No response to the flashes was found. Check that the electrodes make good contact "
            "and that the resident is awake and can see the screen, then calibrate again."
        )
    dropped = responses.trials[responses.looked_away()].tolist()
    is_kept = ~np.isin(data.trials, dropped)
    raw, data = raw[is_kept], data[is_kept]
    _require_epochs(data, "The resident looked away for most of the calibration. Try again.")
    early_epochs, early_weights = cleaner.clean_all(raw.epochs[:, :, :EARLY_BINS])
    early = replace(data, epochs=early_epochs, weights=early_weights)
    return _Screened(data, early, background, is_live, tuple(dropped), responses.sigmas())


def _require_epochs(data: CalibrationEpochs, message: str) -> None:
    labels = data.labels[~data.is_idle]
    # Every fold needs both classes, which takes them to be mixed as flashing mixes them.
    if np.count_nonzero(np.diff(labels)) < _MIN_EPOCHS_PER_CLASS or (
        min(labels.sum(), (~labels).sum()) < _MIN_EPOCHS_PER_CLASS
    ):
        raise NoResponseError(message)


def _live_channels(epochs: Floats) -> Flags:
    """Leaves out those that were flat for a good part of the time, or unlike all the others."""
    powers = np.mean(epochs**2, axis=2)
    is_flat = np.isnan(powers)
    has_signal = ~is_flat.all(axis=1)
    is_live: Flags = is_flat[has_signal].sum(axis=0) < 0.2 * has_signal.sum()
    if is_live.any():
        typical = np.nanmedian(powers[:, is_live], axis=0)
        is_live[is_live] = ~faulty_channels(typical / max(np.median(typical), 1e-30))
    return is_live


def _scale(data: CalibrationEpochs, outputs: Floats) -> Scale:
    """The spread is that of the idle trials where they are the noisier."""
    used, idle = ~data.is_idle, data.is_idle & (data.weights > 0)
    scale = fit_scale(outputs[used], data.responses[used], data.weights[used])
    if idle.sum() < _MIN_EPOCHS_PER_CLASS:
        return scale
    spread = max(
        fit_scale(outputs[idle], data.responses[idle], data.weights[idle]).spread, scale.spread
    )
    separation = scale.separation * scale.spread / spread
    return Scale(centre=scale.centre, spread=spread, separation=separation)


def _strongest(scales: Mapping[str, Scale]) -> str:
    best = max(KINDS, key=lambda kind: scales[kind].separation)
    return best if scales[best].separation > _CLEAR_LEAD * scales[BLEND].separation else BLEND
