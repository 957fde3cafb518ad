"""Classifiers of single flashes. To add one, write its class and name it here."""

from domobci.decoding.classifiers.base import Classifier
from domobci.decoding.classifiers.correlation import AmplitudeLda, CcaLda, CcaLogistic, CcaNetwork
from domobci.decoding.classifiers.ensemble import SvmEnsemble
from domobci.decoding.classifiers.gaussian_svm import GaussianSvm
from domobci.decoding.classifiers.linear import Lda, LinearSvm, Pearson
from domobci.decoding.classifiers.riemann import TangentSpace
from domobci.decoding.classifiers.swlda import Swlda
from domobci.decoding.classifiers.toeplitz import ToeplitzLda
from domobci.decoding.windows import Window

KINDS: dict[str, type[Classifier]] = {
    "toeplitz": ToeplitzLda,
    "riemann": TangentSpace,
    "swlda": Swlda,
    "lda": Lda,
    "pearson": Pearson,
    "svm": LinearSvm,
    "svm-rbf": GaussianSvm,
    "svm-ensemble": SvmEnsemble,
    "amplitude-lda": AmplitudeLda,
    "cca-lda": CcaLda,
    "cca-logistic": CcaLogistic,
    "cca-mlp": CcaNetwork,
}
AUTO_KINDS = ("toeplitz", "riemann", "swlda")
"""What ``auto`` chooses from, besides the blend."""
CLASSIFIERS = ("auto", *KINDS)

BLEND = "toeplitz+riemann"
RECIPES: dict[str, dict[str, float]] = {
    BLEND: {"toeplitz": 0.7, "riemann": 0.3},
    **{kind: {kind: 1.0} for kind in KINDS},
}
"""What a model can use: the share of each kind of classifier in its score."""


def window_of(name: str) -> Window:
    """For a recipe, or for ``auto``."""
    return KINDS.get(name, Classifier).window
