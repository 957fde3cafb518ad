"""The one decoder, for live and recorded EEG."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from domobci.decoding.arrays import Floats
from domobci.decoding.channels import find_channels
from domobci.decoding.evidence import Evidence
from domobci.decoding.front_end import FrontEnd
from domobci.decoding.model import Model
from domobci.decoding.playback import Playback
from domobci.decoding.stopping import StoppingRule
from domobci.eeg.recording import Recording
from domobci.errors import DomoError, InputError

Advice = Literal["rest", "recalibrate"]


@dataclass(frozen=True)
class Decision:
    cell: int | None
    decided_at: int | None
    confidence: float


class Trial:
    def __init__(
        self,
        front_end: FrontEnd,
        score: Callable[[int], float | None],
        evidence: Evidence,
        rule: StoppingRule,
    ) -> None:
        self.decision: Decision | None = None
        self.scores: list[float | None] = []
        self._front_end, self._score, self._evidence, self._rule = front_end, score, evidence, rule
        self._waiting: deque[tuple[int, list[int]]] = deque()
        self._is_finished = self._is_abandoned = False
        self._read_to = 0

    @property
    def posterior(self) -> Floats:
        return self._evidence.posterior

    def add_flash(self, onset_sample: int, cells: Iterable[int]) -> None:
        self._waiting.append((int(onset_sample), list(cells)))
        self._advance()

    def finish(self) -> None:
        self._is_finished = True
        self._advance()

    def abandon(self) -> None:
        self._is_abandoned = True

    def _advance(self) -> None:
        while self._waiting and not self._is_abandoned:
            onset, cells = self._waiting[0]
            if onset + self._front_end.epoch_samples > self._front_end.samples_seen:
                return
            self._waiting.popleft()
            self._read_to = onset + self._front_end.epoch_samples
            self.scores.append(self._score(onset))
            if self.decision is None:
                self._evidence.add(self.scores[-1], cells)
                self._decide(is_last=False)
        if self._is_finished and not self._is_abandoned and self.decision is None:
            self._decide(is_last=True)

    def _decide(self, *, is_last: bool) -> None:
        cell = self._rule.choose(self._evidence, is_last=is_last)
        if cell is not None:
            self.decision = Decision(cell, self._read_to, float(self.posterior[cell]))
        elif is_last:
            self.decision = Decision(None, None, float(self.posterior[-1]))


class Decoder:
    def __init__(
        self,
        model: Model,
        *,
        channels: Sequence[str],
        rate_hz: float,
        classifier: str | None = None,
    ) -> None:
        places = find_channels(model.channels, channels)
        if None in places:
            raise DomoError(f"the model needs the channels {', '.join(model.channels)}")
        self.advice: Advice | None = None
        self.dropped_channels: tuple[str, ...] = ()
        self._model, self._places = model, np.array(places)
        self._front_end = FrontEnd(len(places), rate_hz)
        self._trial: Trial | None = None

    @property
    def samples_seen(self) -> int:
        return self._front_end.samples_seen

    def push(self, eeg_uv: ArrayLike) -> None:
        samples, step = np.asarray(eeg_uv), self._front_end.max_chunk
        for start in range(0, len(samples), step):
            self._front_end.push(samples[start : start + step, self._places])
            if self._trial:
                self._trial._advance()

    def mark_break(self) -> None:
        self._front_end.mark_break()

    def begin_trial(
        self, n_cells: int, rule: StoppingRule, *, prior: ArrayLike | None = None
    ) -> Trial:
        if self._trial:
            self._trial.abandon()
        evidence = Evidence(n_cells, idle_prior=rule.idle_prior, prior=prior)
        self._trial = Trial(self._front_end, self._score, evidence, rule)
        return self._trial

    def _score(self, onset: int) -> float | None:
        epoch, model = self._front_end.epoch(onset), self._model
        if epoch is None or np.isnan(epoch).all():
            return None
        clipped = np.clip(np.nan_to_num(epoch), -model.limits_uv, model.limits_uv)
        score = np.tensordot(clipped, model.weights)
        misses = ((score - model.likelihood[:2]) / model.likelihood[2]) ** 2
        return float(10.5 * np.log((20 + misses[0]) / (20 + misses[1])))


@dataclass(frozen=True)
class DecodedTrial:
    decision: Decision
    scores: list[float | None]


def decode_recording(model: Model, recording: Recording, rule: StoppingRule) -> list[DecodedTrial]:
    """Runs a new `Decoder` over the recording. Its targets are never read."""
    try:
        decoder = Decoder(model, channels=recording.channels, rate_hz=recording.rate_hz)
    except DomoError as error:
        raise InputError(recording.source, str(error)) from error
    playback = Playback(recording, decoder)
    decoded = []
    for number in range(len(recording.targets)):
        flashes = np.flatnonzero(recording.trials == number)
        trial = decoder.begin_trial(recording.lit.shape[1], rule)
        for flash in flashes:
            trial.add_flash(recording.onsets[flash], np.flatnonzero(recording.lit[flash]))
        trial.finish()
        if len(flashes):
            playback.play_to(recording.onsets[flashes[-1]] + decoder._front_end.epoch_samples)
        scores = trial.scores + [None] * (len(flashes) - len(trial.scores))
        decoded.append(DecodedTrial(trial.decision or Decision(None, None, 0.0), scores))
    return decoded
