"""What the classifiers have in common: the scikit-learn interface and one scale of scores."""

from abc import ABC, abstractmethod
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin

from domobci.decoding.arrays import Flags, Floats


class Classifier(ClassifierMixin, BaseEstimator, ABC):  # type: ignore[misc]
    """Takes epochs × channels × bins, and labels that are true for attended flashes."""

    _centre = 0.0
    _spread = 1.0
    _boundary = 0.0

    def fit(self, X: ArrayLike, y: ArrayLike, sample_weight: ArrayLike | None = None) -> Self:
        epochs, labels = np.asarray(X, dtype=np.float64), np.asarray(y, dtype=bool)
        if epochs.ndim != 3 or labels.shape != epochs.shape[:1] or len(set(labels)) < 2:
            raise ValueError("needs epochs × channels × bins, with a label each, of both classes")
        weights = np.ones(len(labels)) if sample_weight is None else np.asarray(sample_weight)
        self.classes_ = np.array([False, True])
        self._fit(epochs, labels, weights)
        return self

    def decision_function(self, X: ArrayLike) -> Floats:
        """Scores of mean 0 whose noise has a standard deviation near 1, so that they blend."""
        return (self._outputs(np.asarray(X, dtype=np.float64)) - self._centre) / self._spread

    def predict(self, X: ArrayLike) -> Flags:
        return self.decision_function(X) > self._boundary

    @abstractmethod
    def _fit(self, epochs: Floats, labels: Flags, weights: Floats) -> None: ...

    @abstractmethod
    def _outputs(self, epochs: Floats) -> Floats: ...

    def _standardise(self, outputs: Floats, labels: Flags) -> None:
        means = np.array([outputs[~labels].mean(), outputs[labels].mean()])
        self._centre = float(outputs.mean())
        self._spread = float(np.std(outputs - means[labels.astype(int)])) or 1.0
        self._boundary = float(means.mean() - self._centre) / self._spread
