"""What the classifiers have in common: the scikit-learn interface and one scale of scores."""

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin

from domobci.decoding.arrays import Flags, Floats, Integers
from domobci.decoding.progress import OnProgress, unwatched
from domobci.decoding.windows import STANDARD, Window


class Search(NamedTuple):
    epochs: Floats
    labels: Flags
    weights: Floats
    trials: Integers | None
    on_progress: OnProgress


class Classifier(ClassifierMixin, BaseEstimator, ABC):  # type: ignore[misc]
    """Takes epochs × channels × bins, and labels that are true for attended flashes."""

    window: ClassVar[Window] = STANDARD
    is_quick: ClassVar[bool] = False
    """Whether it can be fitted again between two flashes."""

    _centre = 0.0
    _spread = 1.0
    _boundary = 0.0

    def fit(
        self,
        X: ArrayLike,
        y: ArrayLike,
        sample_weight: ArrayLike | None = None,
        *,
        trials: Integers | None = None,
        found: Floats | None = None,
        on_progress: OnProgress = unwatched,
    ) -> Self:
        """`found` is the `found_` of an earlier fit, which spares the slow part of this one."""
        epochs, labels = np.asarray(X, dtype=np.float64), np.asarray(y, dtype=bool)
        if epochs.ndim != 3 or labels.shape != epochs.shape[:1] or len(set(labels)) < 2:
            raise ValueError("needs epochs × channels × bins, with a label each, of both classes")
        weights = np.ones(len(labels)) if sample_weight is None else np.asarray(sample_weight)
        self.classes_ = np.array([False, True])
        if found is None:
            found = self._search(Search(epochs, labels, weights, trials, on_progress))
        self.found_ = found
        self._fit(epochs, labels, weights)
        return self

    def decision_function(self, X: ArrayLike) -> Floats:
        """Scores of mean 0 whose noise has a standard deviation near 1, so that they blend."""
        return (self._outputs(np.asarray(X, dtype=np.float64)) - self._centre) / self._spread

    def predict(self, X: ArrayLike) -> Flags:
        return self.decision_function(X) > self._boundary

    def margins(self, X: ArrayLike) -> Floats:
        """As `decision_function`, but above 0 where `predict` is true."""
        return self.decision_function(X) - self._boundary

    def _search(self, search: Search) -> Floats:
        """What takes too long to work out again whenever a model is loaded."""
        search.on_progress(1.0)
        return np.empty(0)

    @abstractmethod
    def _fit(self, epochs: Floats, labels: Flags, weights: Floats) -> None: ...

    @abstractmethod
    def _outputs(self, epochs: Floats) -> Floats: ...

    def _standardise(self, outputs: Floats, labels: Flags) -> None:
        means = np.array([outputs[~labels].mean(), outputs[labels].mean()])
        self._centre = float(outputs.mean())
        self._spread = float(np.std(outputs - means[labels.astype(int)])) or 1.0
        self._boundary = float(means.mean() - self._centre) / self._spread

    def _standardise_overfitted(self, epochs: Floats, labels: Flags) -> None:
        """For a classifier that fits its own epochs far more closely than new ones.

        Played backwards, they are EEG of the same kind that it has not seen.
        """
        self._standardise(self._outputs(epochs), labels)
        spread = float(self._outputs(epochs[~labels, :, ::-1]).std()) or 1.0
        self._boundary *= self._spread / spread
        self._spread = spread
