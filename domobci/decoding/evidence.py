"""Adds up the scores of one trial into a belief about each cell, and about nobody choosing."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from domobci.decoding.arrays import Flags, Floats


class Evidence:
    """Needs no EEG. A score is a flash's log-likelihood ratio, attended against not.

    `prior` is a weight for each cell; a cell of weight 0 is an empty place.
    """

    def __init__(self, n_cells: int, *, idle_prior: float, prior: ArrayLike | None = None) -> None:
        weights = np.ones(n_cells) if prior is None else np.asarray(prior, dtype=np.float64)
        if weights.shape != (n_cells,) or not np.all(np.isfinite(weights) & (weights >= 0)):
            raise ValueError(f"prior must be {n_cells} finite weights, none negative")
        if not weights.any():
            raise ValueError("a trial needs a cell that can be selected")
        self.selectable: Flags = weights > 0
        self.n_sequences = 0
        self.n_scored = 0
        with np.errstate(divide="ignore"):
            self._log_odds = np.log([*(1 - idle_prior) * weights / weights.sum(), idle_prior])
        self._counts = np.zeros(n_cells, np.int64)
        self._groups = np.zeros(n_cells, np.int64)
        self._flashes_per_sequence = 0

    def add(self, score: float | None, cells: Iterable[int]) -> None:
        """Counts one flash. None is the score of a flash that was shown but rejected."""
        lit = np.zeros(len(self.selectable), bool)
        lit[list(cells)] = True
        if score is not None:
            self._log_odds[:-1][lit] += score
            self.n_scored += 1
        self._count_sequences(lit)

    @property
    def posterior(self) -> Floats:
        """The probability of each cell, then of idle."""
        odds = np.exp(self._log_odds - self._log_odds.max())
        return np.asarray(odds / odds.sum())

    def _count_sequences(self, lit: Flags) -> None:
        """The first sequence ends once all cells were lit equally often and can be told apart."""
        self._counts += lit
        counts = self._counts[self.selectable]
        fewest = int(counts.min())
        if not self._flashes_per_sequence:
            self._groups = np.unique(2 * self._groups + lit, return_inverse=True)[1]
            if counts.max() > fewest or len(set(self._groups[self.selectable])) < len(counts):
                return
            self._flashes_per_sequence = fewest
        self.n_sequences = fewest // max(self._flashes_per_sequence, 1)
