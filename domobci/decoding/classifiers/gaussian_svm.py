"""A support vector machine with a Gaussian kernel (Krusienski et al. 2006)."""

import numpy as np
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from domobci.decoding.arrays import Flags, Floats
from domobci.decoding.classifiers.features import FeatureClassifier
from domobci.decoding.classifiers.linear import SVM_C

_GAMMA = 1 / (2 * 1000.0)


class GaussianSvm(FeatureClassifier):
    """Only the solver is scikit-learn's: matrix products make the kernel many times quicker."""

    def _fit(self, epochs: Floats, labels: Flags, weights: Floats) -> None:
        self.scaler_ = StandardScaler().fit(self._vectors(epochs))
        vectors = self._standardised(epochs)
        svm = SVC(C=SVM_C, kernel="precomputed", class_weight="balanced")
        svm.fit(_kernel(vectors, vectors), labels, sample_weight=weights)
        self.support_, self.weights_ = vectors[svm.support_], svm.dual_coef_[0]
        self._standardise_overfitted(epochs, labels)

    def _outputs(self, epochs: Floats) -> Floats:
        return np.asarray(_kernel(self._standardised(epochs), self.support_) @ self.weights_)

    def _standardised(self, epochs: Floats) -> Floats:
        return np.asarray((self._vectors(epochs) - self.scaler_.mean_) / self.scaler_.scale_)


def _kernel(some: Floats, others: Floats) -> Floats:
    squares = np.vecdot(some, some)[:, None] + np.vecdot(others, others)
    return np.asarray(np.exp(_GAMMA * (2 * some @ others.T - squares)))
