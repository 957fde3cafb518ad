"""Blanco Díaz's classifiers, of an epoch's amplitude and its likeness to the person's averages."""

import warnings
from abc import abstractmethod
from typing import Any, ClassVar

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from domobci.decoding.arrays import Flags, Floats
from domobci.decoding.classifiers.base import Classifier
from domobci.decoding.windows import BROAD

_N_PARTS = 5


def amplitudes(epochs: Floats) -> Floats:
    return np.hstack([np.abs(epochs).mean(axis=2), epochs.std(axis=2)])


def correlations(epochs: Floats, averages: Floats) -> Floats:
    """Of each channel with that channel of each average.

    Between two single signals, the canonical correlation is the size of Pearson's.
    """
    likeness = np.einsum("ecb,acb->eac", _unit(epochs), _unit(averages))
    return np.asarray(np.abs(likeness).reshape(len(epochs), len(averages) * epochs.shape[1]))


def _unit(signals: Floats) -> Floats:
    centred = signals - signals.mean(axis=2, keepdims=True)
    return np.asarray(centred / (np.linalg.norm(centred, axis=2, keepdims=True) + 1e-12))


class _OfSummaries(Classifier):
    window = BROAD
    _uses_amplitudes: ClassVar[bool] = False
    _uses_correlations: ClassVar[bool] = True

    @abstractmethod
    def _estimator(self) -> Any: ...  # noqa: ANN401

    def _fit(self, epochs: Floats, labels: Flags, weights: Floats) -> None:
        self.averages_ = _averages(epochs, labels)
        # An epoch resembles any average that it is part of, as no new epoch will.
        vectors = self._vectors(epochs, self.averages_)
        parts = (np.cumsum(labels) - labels) * _N_PARTS // (labels.sum() + 1)
        for is_own in (parts == part for part in np.unique(parts)):
            if len(set(labels[~is_own])) == 2:
                averages = _averages(epochs[~is_own], labels[~is_own])
                vectors[is_own] = self._vectors(epochs[is_own], averages)
        self.pipeline_ = make_pipeline(StandardScaler(), self._estimator())
        # Stopping early is part of keeping the network from learning the noise.
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            self.pipeline_.fit(vectors, labels)
        self._standardise(self._decide(vectors), labels)

    def _outputs(self, epochs: Floats) -> Floats:
        return self._decide(self._vectors(epochs, self.averages_))

    def _decide(self, vectors: Floats) -> Floats:
        return np.asarray(self.pipeline_.decision_function(vectors))

    def _vectors(self, epochs: Floats, averages: Floats) -> Floats:
        parts = [amplitudes(epochs)] if self._uses_amplitudes else []
        parts += [correlations(epochs, averages)] if self._uses_correlations else []
        return np.hstack(parts)


def _averages(epochs: Floats, labels: Flags) -> Floats:
    return np.array([epochs[labels].mean(axis=0), epochs[~labels].mean(axis=0)])


class CcaLda(_OfSummaries):
    _uses_amplitudes = True

    def _estimator(self) -> LinearDiscriminantAnalysis:
        return LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")


class AmplitudeLda(CcaLda):
    _uses_correlations = False


class CcaLogistic(_OfSummaries):
    def _estimator(self) -> LogisticRegression:
        return LogisticRegression(C=1.0, solver="newton-cholesky")


class CcaNetwork(_OfSummaries):
    def _estimator(self) -> MLPClassifier:
        return MLPClassifier(
            (4,), activation="logistic", solver="lbfgs", alpha=0.04, max_iter=50, random_state=0
        )

    def _decide(self, vectors: Floats) -> Floats:
        chances = self.pipeline_.predict_proba(vectors) + 1e-6
        return np.asarray(np.log(chances[:, 1] / chances[:, 0]))
