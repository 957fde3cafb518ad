"""Classifiers that take any list of numbers, and the lists that an epoch can be turned into."""

from abc import ABC
from typing import Literal

import numpy as np

from domobci.decoding.arrays import Floats
from domobci.decoding.classifiers.base import Classifier
from domobci.decoding.windows import BIN_S, STANDARD

Features = Literal["samples", "peak", "area", "peak+area"]

_IS_P300 = (STANDARD.times_s >= 0.22) & (STANDARD.times_s <= 0.5)


def samples(epochs: Floats) -> Floats:
    """Means of 50 ms."""
    return (epochs[:, :, ::2] + epochs[:, :, 1::2]).reshape(len(epochs), -1) / 2


def peak(epochs: Floats) -> Floats:
    """Each channel's maximum from 220 to 500 ms, less its minimum before that."""
    top = np.where(_IS_P300, epochs, -np.inf).argmax(axis=2, keepdims=True)
    rises = epochs - np.minimum.accumulate(epochs, axis=2)
    return np.take_along_axis(rises, top, axis=2)[:, :, 0]


def area(epochs: Floats) -> Floats:
    """Under each channel from 220 to 500 ms, in µV·s."""
    return np.asarray(epochs[:, :, _IS_P300].sum(axis=2) * BIN_S)


_EXTRACTORS = {"samples": [samples], "peak": [peak], "area": [area], "peak+area": [peak, area]}


class FeatureClassifier(Classifier, ABC):
    def __init__(self, features: Features = "samples") -> None:
        self.features = features

    def _vectors(self, epochs: Floats) -> Floats:
        return np.hstack([extract(epochs) for extract in _EXTRACTORS[self.features]])
