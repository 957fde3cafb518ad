"""Rules that say when a trial has shown enough to select a cell."""

from dataclasses import dataclass
from typing import Literal, Protocol

from domobci.decoding.evidence import Evidence

State = Literal["awake", "asleep", "confirm"]
Pace = Literal["careful", "balanced", "quick"]


class StoppingRule(Protocol):
    @property
    def idle_prior(self) -> float:
        """The probability, before the first flash, that nobody is choosing."""

    def choose(self, evidence: Evidence, *, is_last: bool = False) -> int | None:
        """The cell to select now, if any. `is_last` says that no more evidence will come."""


@dataclass(frozen=True, kw_only=True)
class PosteriorThreshold:
    """Selects a cell as soon as it is sure enough, and otherwise nothing."""

    threshold: float
    idle_prior: float

    def choose(self, evidence: Evidence, *, is_last: bool = False) -> int | None:
        cells = evidence.posterior[:-1]
        best = int(cells.argmax())
        return best if cells[best] >= self.threshold else None


@dataclass(frozen=True)
class FixedSequences:
    """The classic rule: the best cell after this many sequences, even if nobody was choosing."""

    n_sequences: int

    def __post_init__(self) -> None:
        if self.n_sequences < 1:
            raise ValueError("a trial needs at least one sequence")

    @property
    def idle_prior(self) -> float:
        return 0.0

    def choose(self, evidence: Evidence, *, is_last: bool = False) -> int | None:
        if evidence.n_scored and (is_last or evidence.n_sequences >= self.n_sequences):
            return int(evidence.posterior[:-1].argmax())
        return None


_IDLE_PRIORS: dict[State, float] = {"awake": 0.5, "confirm": 0.99, "asleep": 0.995}
_THRESHOLDS: dict[Pace, float] = {"careful": 0.998, "balanced": 0.99, "quick": 0.97}


def rule_for(state: State, *, pace: Pace = "balanced") -> StoppingRule:
    return PosteriorThreshold(threshold=_THRESHOLDS[pace], idle_prior=_IDLE_PRIORS[state])
