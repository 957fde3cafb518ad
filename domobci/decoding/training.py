"""Turns calibration recordings into a model."""

from collections.abc import Sequence

import numpy as np
from scipy.stats import rankdata

from domobci.decoding.arrays import Flags, Floats
from domobci.decoding.channels import find_channels
from domobci.decoding.classifiers.swlda import stepwise_regression
from domobci.decoding.front_end import FrontEnd
from domobci.decoding.model import CalibrationReport, Model
from domobci.decoding.playback import Playback
from domobci.eeg.recording import Recording
from domobci.errors import DomoError, InputError

CLASSIFIERS = ("auto", "swlda")


class NoResponseError(DomoError):
    """The calibration holds no response that a classifier can use."""


def train(recordings: Sequence[Recording], *, classifier: str = "auto") -> Model:
    if classifier not in CLASSIFIERS:
        raise DomoError(f"unknown classifier '{classifier}'; choose from {', '.join(CLASSIFIERS)}")
    found, flags = [], []
    for recording in recordings:
        places = find_channels(recordings[0].channels, recording.channels)
        if None in places:
            raise InputError(recording.source, "has other channels than the first recording")
        front_end = FrontEnd(len(recording.channels), recording.rate_hz)
        playback = Playback(recording, front_end)
        targets = recording.targets[recording.trials]
        for onset, lit, target in zip(recording.onsets, recording.lit, targets, strict=True):
            playback.play_to(onset + front_end.epoch_samples)
            if target >= 0 and (epoch := front_end.epoch(onset)) is not None:
                found.append(np.nan_to_num(epoch[np.array(places)]))
                flags.append(lit[target])
    if sum(flags) < 20 or len(flags) - sum(flags) < 20:
        raise NoResponseError("The calibration is too short to learn from. Run it for longer.")
    epochs, labels = np.array(found), np.array(flags)
    limits_uv = 6 * np.median(np.abs(epochs), axis=(0, 2))[:, None]
    epochs = np.clip(epochs, -limits_uv, limits_uv)
    scores = np.zeros(len(labels))
    for fold in np.array_split(np.arange(len(labels)), 5):
        weights = _fit(np.delete(epochs, fold, axis=0), np.delete(labels, fold))
        scores[fold] = np.tensordot(epochs[fold], weights)
    hits, misses = int(labels.sum()), int((~labels).sum())
    auc = float((rankdata(scores)[labels].mean() - (hits + 1) / 2) / misses)
    if auc < 0.5 + 4 * np.sqrt((hits + misses) / (12 * hits * misses)):
        raise NoResponseError(
            "No response to the flashes was found. Check that the electrodes make good contact "
            "and that the resident is awake and can see the screen, then calibrate again."
        )
    likelihood = [scores[~labels].mean(), scores[labels].mean(), scores[~labels].std()]
    return Model(
        channels=recordings[0].channels,
        report=CalibrationReport(classifier="swlda", auc=auc, swlda_auc=auc),
        limits_uv=limits_uv,
        weights=_fit(epochs, labels),
        likelihood=np.array(likelihood),
    )


def calibration_is_enough(recording: Recording) -> bool:
    """True once more calibration would not help."""
    targets = recording.targets[recording.trials]
    return int(recording.lit[np.arange(len(targets)), targets][targets >= 0].sum()) >= 120


def _fit(epochs: Floats, labels: Flags) -> Floats:
    features = (epochs[:, :, ::2] + epochs[:, :, 1::2]).reshape(len(epochs), -1)
    return stepwise_regression(features, labels).reshape(epochs.shape[1], -1).repeat(2, axis=1)
