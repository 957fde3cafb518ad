"""Classifiers of single flashes. To add one, write its class and name it here."""

from domobci.decoding.classifiers.base import Classifier
from domobci.decoding.classifiers.riemann import TangentSpace
from domobci.decoding.classifiers.swlda import Swlda
from domobci.decoding.classifiers.toeplitz import ToeplitzLda

KINDS: dict[str, type[Classifier]] = {
    "toeplitz": ToeplitzLda,
    "riemann": TangentSpace,
    "swlda": Swlda,
}

BLEND = "toeplitz+riemann"
RECIPES: dict[str, dict[str, float]] = {
    BLEND: {"toeplitz": 0.7, "riemann": 0.3},
    **{kind: {kind: 1.0} for kind in KINDS},
}
"""What a model can use: the share of each kind of classifier in its score."""
