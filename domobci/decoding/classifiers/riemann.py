"""xDAWN covariances in tangent space, with logistic regression (Barachant and Congedo 2014)."""

from collections.abc import Callable

import numpy as np
from sklearn.linear_model import LogisticRegression

from domobci.decoding.arrays import Flags, Floats
from domobci.decoding.classifiers.base import Classifier
from domobci.decoding.classifiers.response import mean_response, xdawn_filters

_N_FILTERS = 5
_BINS = slice(2, 28)
_RIDGE = 0.05


class TangentSpace(Classifier):
    """Each epoch is stacked under the mean response, so its covariance shows their likeness."""

    def _fit(self, epochs: Floats, labels: Flags, weights: Floats) -> None:
        response = mean_response(epochs, labels, weights)
        self.filters_ = xdawn_filters(epochs, response, _N_FILTERS)
        prototype = self.filters_ @ response[:, _BINS]
        power = prototype @ prototype.T / prototype.shape[1]
        self.prototype_ = _apply(_inverse_root, power) @ prototype
        covariances = self._covariances(epochs)
        self.reference_ = _apply(_inverse_root, covariances.mean(axis=0))
        logarithms = _apply(np.log, self.reference_ @ covariances @ self.reference_)
        rows, columns = np.triu_indices(len(self.reference_))
        lengths = np.where(rows == columns, 1, np.sqrt(2))
        vectors = logarithms[:, rows, columns] * lengths
        regression = LogisticRegression(solver="newton-cholesky")
        regression.fit(vectors, labels, sample_weight=weights)
        self.weights_ = np.zeros_like(self.reference_)
        self.weights_[rows, columns] = regression.coef_[0] * lengths
        self._standardise(vectors @ regression.coef_[0], labels)

    def _outputs(self, epochs: Floats) -> Floats:
        centred = self.reference_ @ self._covariances(epochs) @ self.reference_
        return _apply(np.log, centred).reshape(len(epochs), -1) @ self.weights_.ravel()

    def _covariances(self, epochs: Floats) -> Floats:
        n_filters, n_bins = self.prototype_.shape
        stacked = np.empty((len(epochs), 2 * n_filters, n_bins))
        stacked[:, :n_filters] = self.prototype_
        stacked[:, n_filters:] = self.filters_ @ epochs[:, :, _BINS]
        return np.asarray(stacked @ stacked.mT / n_bins + _RIDGE * np.eye(2 * n_filters))


def _inverse_root(values: Floats) -> Floats:
    return np.asarray(np.maximum(values, 1e-12) ** -0.5)


def _apply(function: Callable[[Floats], Floats], matrices: Floats) -> Floats:
    """A function of symmetric matrices, through their eigenvalues."""
    values, vectors = np.linalg.eigh(matrices)
    return np.asarray((vectors * function(values)[..., None, :]) @ vectors.mT)
