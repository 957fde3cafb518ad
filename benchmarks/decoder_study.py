"""What each part of the decoder is worth on real EEG, and its settings chosen without each person.

    python benchmarks/decoder_study.py [CORPUS]

It takes about twenty minutes.
"""

from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass, field
from unittest import mock

import corpus
import numpy as np
from threadpoolctl import threadpool_limits

from domobci.decoding.classifiers import response
from domobci.decoding.method import Method
from domobci.decoding.windows import STANDARD

# A try costs its seconds, and this many more if it goes wrong or selects nothing.
WRONG_COST_S, NOTHING_COST_S = 120, 30


@dataclass(frozen=True)
class Variant:
    patches: dict[str, object] = field(default_factory=dict)
    classifier: str = "auto"
    window: dict[str, object] = field(default_factory=dict)
    rule: dict[str, float] = field(default_factory=dict)


PARTS = {
    "as shipped": Variant(),
    "toeplitz alone": Variant(classifier="toeplitz"),
    "riemann alone": Variant(classifier="riemann"),
    "swlda alone": Variant(classifier="swlda"),
    "no prior on the response": Variant({"classifiers.toeplitz._shrunk": lambda seen, *_: seen}),
    "no xDAWN in toeplitz": Variant({"classifiers.toeplitz._MAX_COMPONENTS": 64}),
    "no noise weights": Variant({"cleaning._WEIGHT_EXPONENT": 0.0}),
    "no cleaning": Variant({"cleaning._POWER_LIMIT": 1e9}),
    "no overlap model": Variant({"evidence._RECOVERY_S": 1e-3}),
    "no partial epochs": Variant({"scorer.Scorer.scores_early": False}),
    "no adaptation": Variant({"adaptation.Adaptation.learn": lambda *_: None}),
    "no dropped trials": Variant({"validation._ABSENT_SIGMAS": np.inf}),
}
SETTINGS = {
    **{f"threshold {p}": Variant(rule={"threshold": p}) for p in (0.98, 0.99, 0.998, 0.9995)},
    **{f"high-pass {hz} Hz": Variant(window={"band_hz": (hz, 20.0)}) for hz in (0.5, 1.5)},
    **{f"power limit {k}": Variant({"cleaning._POWER_LIMIT": k}) for k in (2.5, 6.0)},
    **{f"shrinkage {k}": Variant({"classifiers.toeplitz._SHRINKAGE": k}) for k in (0.001, 0.02)},
    **{f"smooth {s} s": Variant({"classifiers.response._SMOOTHNESS_S": s}) for s in (0.02, 0.04)},
}


def person(task: dict) -> str:
    """A file is named set-person-run, or set-run where the set has one person."""
    return "-".join(task["train"][0].split("-")[:-1][:2])


def run(variant: Variant, tasks: list[dict]) -> np.ndarray:
    response.time_prior.cache_clear()
    with ExitStack() as patches:
        patches.enter_context(mock.patch.dict(vars(STANDARD), variant.window))
        for name, value in variant.patches.items():
            patches.enter_context(mock.patch(f"domobci.decoding.{name}", value))
        method = Method(classifier=variant.classifier)
        return np.array([corpus.run(task, method, variant.rule) for task in tasks])


def cost_s(rows: np.ndarray) -> float:
    trials, right, wrong, seconds = rows[:, 1:5].sum(axis=0)
    return seconds + WRONG_COST_S * wrong + NOTHING_COST_S * (trials - right - wrong)


def main() -> None:
    tasks = corpus.tasks()
    people = np.array([person(task) for task in tasks])
    print(f"{len(set(people))} people\n{corpus.HEADER}")
    results = {}
    for name, variant in {**PARTS, **SETTINGS}.items():
        results[name] = run(variant, tasks)
        corpus.show(name, results[name])
    held_out, choices = np.zeros_like(results["as shipped"]), Counter()
    for left_out in sorted(set(people)):
        is_own = people == left_out
        best = min(results, key=lambda name: cost_s(results[name][~is_own]))
        held_out[is_own] = results[best][is_own]
        choices[best] += 1
    corpus.show("chosen without each person", held_out)
    print(dict(choices))


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
