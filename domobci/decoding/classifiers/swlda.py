"""Stepwise linear discriminant analysis (Krusienski et al. 2006), the classic P300 classifier."""

import numpy as np
from scipy.special import fdtrc

from domobci.decoding.arrays import Flags, Floats
from domobci.decoding.classifiers.features import FeatureClassifier

P_ENTER = 0.10
P_REMOVE = 0.15
MAX_FEATURES = 60


class Swlda(FeatureClassifier):
    """As in the classic method, every epoch counts the same."""

    is_quick = True

    def _fit(self, epochs: Floats, labels: Flags, weights: Floats) -> None:
        self.weights_ = stepwise_regression(self._vectors(epochs), labels)
        self._standardise(self._outputs(epochs), labels)

    def _outputs(self, epochs: Floats) -> Floats:
        return self._vectors(epochs) @ self.weights_


def stepwise_regression(features: Floats, labels: Flags) -> Floats:
    """Least-squares weights, 0 for the features that partial F-tests left out."""
    n_rows, n_features = features.shape
    x = features - features.mean(axis=0)
    y = labels - labels.mean()
    squares, moments, total = np.einsum("ij,ij->j", x, x), y @ x, y @ y
    chosen: list[int] = []
    # Only the chosen rows of the Gram matrix are ever needed.
    gram = np.empty((0, n_features))
    inverse: Floats = np.empty((0, 0))
    for _ in range(4 * MAX_FEATURES):
        freedom = n_rows - len(chosen) - 2
        if len(chosen) == MAX_FEATURES or freedom < 1:
            break
        weights = inverse @ moments[chosen]
        residual = total - weights @ moments[chosen]
        unexplained = squares - np.einsum("ij,ij->j", gram, inverse @ gram)
        is_new = unexplained > 1e-8 * squares
        gains = np.zeros(n_features)
        np.divide((moments - weights @ gram) ** 2, unexplained, out=gains, where=is_new)
        best = int(gains.argmax())
        if _p_value(gains[best], residual - gains[best], freedom, total) >= P_ENTER:
            break
        chosen.append(best)
        gram = np.vstack([gram, x[:, best] @ x])
        while True:
            inverse = np.asarray(np.linalg.inv(gram[:, chosen]))
            weights = inverse @ moments[chosen]
            losses = weights**2 / np.diag(inverse)
            worst = int(losses.argmin())
            residual = total - weights @ moments[chosen]
            if _p_value(losses[worst], residual, n_rows - len(chosen) - 1, total) <= P_REMOVE:
                break
            del chosen[worst]
            gram = np.delete(gram, worst, axis=0)
    all_weights = np.zeros(n_features)
    all_weights[chosen] = inverse @ moments[chosen]
    return all_weights


def _p_value(explained: float, residual: float, freedom: int, total: float) -> float:
    """The partial F-test of one feature. The floor keeps a perfect fit from dividing by 0."""
    return float(fdtrc(1, freedom, explained * freedom / max(residual, 1e-12 * total, 1e-300)))
