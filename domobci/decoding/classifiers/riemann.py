"""xDAWN covariances in tangent space, with logistic regression (Barachant and Congedo 2014)."""

from collections.abc import Callable

import numpy as np
from scipy.linalg.lapack import dsyev
from sklearn.linear_model import LogisticRegression

from domobci.decoding.arrays import Flags, Floats
from domobci.decoding.classifiers.base import Classifier
from domobci.decoding.classifiers.response import mean_response, xdawn_filters

_N_FILTERS = 5
_BINS = slice(2, 28)
_RIDGE = 0.05


class TangentSpace(Classifier):
    """Each epoch is stacked under the mean response, so its covariance shows their likeness."""

    is_quick = True

    def _fit(self, epochs: Floats, labels: Flags, weights: Floats) -> None:
        response = mean_response(epochs, labels, weights)
        self.filters_ = xdawn_filters(epochs, response, _N_FILTERS)
        prototype = self.filters_ @ response[:, _BINS]
        power = prototype @ prototype.T / prototype.shape[1]
        self.prototype_ = _apply(_inverse_root, power) @ prototype
        self._ridge = _RIDGE * np.eye(2 * len(prototype))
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
        outputs = np.empty(len(epochs))
        for place, covariance in enumerate(self._covariances(epochs)):
            # Live epochs come one at a time, and then LAPACK is quicker than numpy's wrapper.
            values, vectors, _ = dsyev(self.reference_ @ covariance @ self.reference_)
            outputs[place] = np.vdot(self.weights_ @ vectors, vectors * np.log(values))
        return outputs

    def _covariances(self, epochs: Floats) -> Floats:
        n_filters, n_bins = self.prototype_.shape
        stacked = np.empty((len(epochs), 2 * n_filters, n_bins))
        stacked[:, :n_filters] = self.prototype_
        stacked[:, n_filters:] = self.filters_ @ epochs[:, :, _BINS]
        return np.asarray(stacked @ stacked.mT / n_bins + self._ridge)


def _inverse_root(values: Floats) -> Floats:
    return np.asarray(np.maximum(values, 1e-12) ** -0.5)


def _apply(function: Callable[[Floats], Floats], matrices: Floats) -> Floats:
    """A function of symmetric matrices, through their eigenvalues."""
    values, vectors = np.linalg.eigh(matrices)
    return np.asarray((vectors * function(values)[..., None, :]) @ vectors.mT)
