"""What a calibration's recording shows: averages, r², and accuracy on held-out trials."""

import numpy as np
from pydantic import BaseModel, Field

from domobci.control.head_map import Position, positions
from domobci.decoding.arrays import Flags, Floats, Integers
from domobci.decoding.classifiers import RECIPES
from domobci.decoding.cleaning import Cleaner, background_covariance
from domobci.decoding.examples import Examples, expected_responses, flashes_by_trial
from domobci.decoding.front_end import BIN_S, N_BINS, FrontEnd
from domobci.decoding.model import CalibrationReport
from domobci.decoding.playback import Playback
from domobci.decoding.scorer import fit_kinds
from domobci.eeg.recording import Recording

_MOST_FOLDS = 5
_FEWEST_TO_LEARN_FROM = 10
_MOST_SEQUENCES = 30


class ChannelDetails(BaseModel):
    name: str
    position: Position | None
    target_uv: list[float]
    non_target_uv: list[float]
    r_squared: list[float] = Field(description="The share of the variance that attending explains.")


class CalibrationDetails(BaseModel):
    times_ms: list[float] = Field(description="After the flash, for each value of a channel.")
    channels: list[ChannelDetails] = Field(description="Those that the model uses.")
    held_out_trials: int
    accuracy_by_sequences: dict[str, list[float]] = Field(
        description="For the model's classifier and for `swlda`: the share of trials whose best "
        "cell is right after 1, 2, … sequences. Each is scored by a classifier fitted without "
        "it, also one that training left out. Empty if there are too few trials."
    )


def calibration_details(recording: Recording, report: CalibrationReport) -> CalibrationDetails:
    """Takes seconds: call it in a thread."""
    is_used = ~np.isin(recording.channels, report.dropped_channels)
    names = np.array(recording.channels)[is_used].tolist()
    examples, flashes = _examples(recording, is_used)
    trials = recording.trials[flashes]
    is_learnt = ~np.isin(trials, report.dropped_trials)
    epochs, labels = examples.epochs[is_learnt], examples.labels[is_learnt]
    target_uv, other_uv = epochs[labels].mean(axis=0), epochs[~labels].mean(axis=0)
    r_squared = (target_uv - other_uv) ** 2 * labels.var() / epochs.var(axis=0)
    scores = _held_out_scores(examples, trials, is_learnt, [report.classifier, "swlda"])
    return CalibrationDetails(
        times_ms=((np.arange(N_BINS) + 0.5) * BIN_S * 1000).round(1).tolist(),
        channels=[
            ChannelDetails(
                name=name,
                position=position,
                target_uv=target_uv[channel].round(2).tolist(),
                non_target_uv=other_uv[channel].round(2).tolist(),
                r_squared=r_squared[channel].round(5).tolist(),
            )
            for channel, (name, position) in enumerate(zip(names, positions(names), strict=True))
        ],
        held_out_trials=len(np.unique(trials)) if scores else 0,
        accuracy_by_sequences={
            recipe: _accuracy_by_sequences(recording, flashes, values)
            for recipe, values in scores.items()
        },
    )


def _examples(recording: Recording, is_used: Flags) -> tuple[Examples, Integers]:
    """The usable epochs of the attended trials, cleaned as in training, and their flashes."""
    front_end = FrontEnd(len(recording.channels), recording.rate_hz)
    playback = Playback(recording, front_end)
    responses = np.zeros(len(recording.onsets))
    epochs: dict[int, Floats] = {}
    for own, target in zip(flashes_by_trial(recording), recording.targets, strict=True):
        if target < 0:
            continue
        onsets = recording.onsets[own]
        responses[own] = expected_responses(onsets / recording.rate_hz, recording.lit[own, target])
        for flash, onset in enumerate(onsets.tolist(), own.start):
            playback.play_to(max(playback.position, onset + front_end.epoch_samples))
            epoch = front_end.epoch(onset)
            if epoch is not None and np.isfinite(epoch[is_used]).all():
                epochs[flash] = epoch[is_used]
    flashes, raw = np.array(list(epochs), np.int64), np.array(list(epochs.values()))
    cleaned, weights = Cleaner(background_covariance(raw)).clean_all(raw)
    return Examples(cleaned, responses[flashes], weights)[weights > 0], flashes[weights > 0]


def _held_out_scores(
    examples: Examples, trials: Integers, is_learnt: Flags, recipes: list[str]
) -> dict[str, Floats]:
    """Whole trials are held out. Empty if that leaves too little to learn from."""
    folds = np.unique(trials, return_inverse=True)[1] % _MOST_FOLDS
    kinds = {kind for recipe in recipes for kind in RECIPES[recipe]}
    scores = {recipe: np.zeros(len(examples)) for recipe in recipes}
    for fold in np.unique(folds):
        held_out, rest = examples[folds == fold], examples[is_learnt & (folds != fold)]
        if min(rest.labels.sum(), (~rest.labels).sum()) < _FEWEST_TO_LEARN_FROM:
            return {}
        fitted = fit_kinds(kinds, rest)
        outputs = {kind: fitted[kind].decision_function(held_out.epochs) for kind in kinds}
        for recipe, values in scores.items():
            values[folds == fold] = sum(
                share * outputs[kind] for kind, share in RECIPES[recipe].items()
            )
    return scores


def _accuracy_by_sequences(recording: Recording, flashes: Integers, scores: Floats) -> list[float]:
    """A sequence lights each cell once, or twice if they flash in groups. Lost flashes score 0."""
    all_scores = np.zeros(len(recording.onsets))
    all_scores[flashes] = scores
    own_flashes = flashes_by_trial(recording)
    outcomes: list[list[bool]] = []
    for trial in np.unique(recording.trials[flashes]):
        lit, values = recording.lit[own_flashes[trial]], all_scores[own_flashes[trial]]
        counts, shown = lit.cumsum(axis=0), np.flatnonzero(lit.any(axis=0))
        each = 2 if lit.sum(axis=1).max() > 1 else 1
        most = counts[-1, shown].min(initial=each * _MOST_SEQUENCES) if shown.size else 0
        totals = [values @ (lit & (counts <= n))[:, shown] for n in range(each, most + 1, each)]
        outcomes.append([shown[one.argmax()] == recording.targets[trial] for one in totals])
    # A trial that was cut short keeps its last outcome.
    return [
        round(float(np.mean([one[min(n, len(one) - 1)] if one else False for one in outcomes])), 3)
        for n in range(max(map(len, outcomes)))
    ]
