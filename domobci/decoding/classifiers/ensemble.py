"""An ensemble of linear SVMs, each on its own channels (Rakotomamonjy and Guigue 2008)."""

import itertools
import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
from sklearn.svm import SVC

from domobci.decoding.arrays import Flags, Floats, Integers
from domobci.decoding.classifiers.base import Classifier, Search
from domobci.decoding.windows import SLOW

C_VALUES = (0.01, 0.05, 0.1, 0.5, 1.0)
_TRIALS_PER_BLOCK = 5
_FEWEST_BLOCKS = 2
_ONE_AT_A_TIME_FROM = 8
_AT_A_TIME = 4


class Member(NamedTuple):
    merit: float
    weights: Floats
    """channels × bins, 0 for the channels that were removed"""


class SvmEnsemble(Classifier):
    """The mean of linear classifiers is one linear classifier, and only that is kept."""

    window = SLOW

    def _search(self, search: Search) -> Floats:
        scales = search.epochs.std(axis=0) + 1e-12
        standardised = (search.epochs - search.epochs.mean(axis=0)) / scales
        blocks = blocks_of(search.labels, search.trials)

        def best_member(job: tuple[int, float]) -> Member:
            members = eliminate(standardised, search.labels, blocks == job[0], job[1])
            return max(members, key=lambda member: member.merit)

        jobs = list(itertools.product(range(blocks.max() + 1), C_VALUES))
        best: dict[int, Member] = {}
        # Threads will do, because libsvm lets go of the interpreter's lock.
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            for (block, _), member in zip(jobs, pool.map(best_member, jobs), strict=True):
                if block not in best or member.merit > best[block].merit:
                    best[block] = member
                search.on_progress(1 / len(jobs))
        return np.ravel(np.mean([member.weights for member in best.values()], axis=0) / scales)

    def _fit(self, epochs: Floats, labels: Flags, weights: Floats) -> None:
        self._standardise_overfitted(epochs, labels)

    def _outputs(self, epochs: Floats) -> Floats:
        return epochs.reshape(len(epochs), -1) @ self.found_


def blocks_of(labels: Flags, trials: Integers | None) -> Integers:
    """About five trials each. Too few trials for two such blocks are cut in half."""
    if trials is not None:
        numbers, places = np.unique(trials, return_inverse=True)
        n_blocks = len(numbers) // _TRIALS_PER_BLOCK
        blocks = places * n_blocks // len(numbers)
        if n_blocks >= _FEWEST_BLOCKS and len(np.unique(2 * blocks + labels)) == 2 * n_blocks:
            return np.asarray(blocks)
    blocks = np.zeros(len(labels), np.int64)
    for is_of_class in (labels, ~labels):
        blocks[is_of_class] = np.arange(is_of_class.sum()) * _FEWEST_BLOCKS // is_of_class.sum()
    return blocks


def eliminate(epochs: Floats, labels: Flags, is_own: Flags, c: float) -> Iterator[Member]:
    """An SVM of one block for ever fewer channels, each judged on the other blocks.

    The channels that go are those whose weights the current SVM does best without.
    """
    own, others = epochs[is_own], epochs[~is_own]
    channels = np.arange(epochs.shape[1])
    while len(channels):
        vectors = own[:, channels].reshape(len(own), -1)
        # Vectors of about unit length give C one meaning for any number of channels.
        size = vectors.shape[1]
        svm = SVC(C=c, kernel="precomputed", class_weight="balanced")
        svm.fit(vectors @ vectors.T / size, labels[is_own])
        weights = np.zeros(epochs.shape[1:])
        found = svm.dual_coef_[0] @ vectors[svm.support_] / size
        weights[channels] = found.reshape(len(channels), -1)
        parts = np.einsum("ecb,cb->ce", others, weights)[channels]
        outputs = parts.sum(axis=0) + svm.intercept_[0]
        yield Member(float(merit(outputs > 0, labels[~is_own])), weights)
        most_needed_last = np.argsort(-merit(outputs - parts > 0, labels[~is_own]), kind="stable")
        n_removed = max(1, min(_AT_A_TIME, len(channels) - _ONE_AT_A_TIME_FROM))
        channels = np.sort(channels[most_needed_last[n_removed:]])


def merit(said: Flags, labels: Flags) -> Floats:
    """tp / (tp + fp + fn), which the many easy non-targets cannot inflate."""
    return np.asarray((said & labels).sum(axis=-1) / (said | labels).sum(axis=-1))
