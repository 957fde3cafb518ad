"""The plain linear classifiers that Krusienski et al. (2006) set beside SWLDA."""

import warnings
from abc import abstractmethod

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.exceptions import ConvergenceWarning
from sklearn.feature_selection import r_regression
from sklearn.preprocessing import StandardScaler
from sklearn.svm import LinearSVC

from domobci.decoding.arrays import Flags, Floats
from domobci.decoding.classifiers.base import Search
from domobci.decoding.classifiers.features import FeatureClassifier

SVM_C = 10.0


class _Linear(FeatureClassifier):
    def _search(self, search: Search) -> Floats:
        vectors, scaler = self._vectors(search.epochs), StandardScaler()
        weights = self._weights(scaler.fit_transform(vectors), search.labels, search.weights)
        search.on_progress(1.0)
        return np.asarray(weights / scaler.scale_)

    @abstractmethod
    def _weights(self, standardised: Floats, labels: Flags, weights: Floats) -> Floats: ...

    def _fit(self, epochs: Floats, labels: Flags, weights: Floats) -> None:
        self._standardise_overfitted(epochs, labels)

    def _outputs(self, epochs: Floats) -> Floats:
        return self._vectors(epochs) @ self.found_


class Lda(_Linear):
    """Fisher's discriminant, with Ledoit and Wolf's shrinkage."""

    def _weights(self, standardised: Floats, labels: Flags, weights: Floats) -> Floats:
        lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")
        return np.asarray(lda.fit(standardised, labels).coef_[0])


class Pearson(_Linear):
    """Each weight is the feature's correlation with the label."""

    def _weights(self, standardised: Floats, labels: Flags, weights: Floats) -> Floats:
        return np.asarray(r_regression(standardised, labels))


class LinearSvm(_Linear):
    def _weights(self, standardised: Floats, labels: Flags, weights: Floats) -> Floats:
        svm = LinearSVC(C=SVM_C, dual=False, class_weight="balanced", max_iter=100)
        # Where the classes can be parted exactly, further steps hardly turn the plane.
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            return np.asarray(svm.fit(standardised, labels, sample_weight=weights).coef_[0])
