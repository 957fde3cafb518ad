"""What each part of the decoder is worth on real EEG, and its settings chosen without each person.

    python benchmarks/decoder_study.py [CORPUS]

CORPUS is a folder of flash tables with a tasks.json; by default ../shared/eeg/corpus. Every
variant runs the real training and the real decoder, awake. It takes about ten minutes.
"""

import json
import sys
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from unittest import mock

import numpy as np
from threadpoolctl import threadpool_limits

from domobci.decoding.classifiers import response
from domobci.decoding.decoder import decode_recording
from domobci.decoding.evaluation import Tally
from domobci.decoding.stopping import rule_for
from domobci.decoding.training import train
from domobci.eeg.formats import read_recording
from domobci.eeg.recording import Recording

CORPUS = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[2] / "shared/eeg/corpus"
# A try costs its seconds, and this many more if it goes wrong or selects nothing.
WRONG_COST_S, NOTHING_COST_S = 120, 30


@dataclass(frozen=True)
class Variant:
    patches: dict[str, object] = field(default_factory=dict)
    classifier: str = "auto"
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
    **{f"high-pass {hz} Hz": Variant({"front_end.BAND_HZ": (hz, 20.0)}) for hz in (0.5, 1.5)},
    **{f"power limit {k}": Variant({"cleaning._POWER_LIMIT": k}) for k in (2.5, 6.0)},
    **{f"shrinkage {k}": Variant({"classifiers.toeplitz._SHRINKAGE": k}) for k in (0.001, 0.02)},
    **{f"smooth {s} s": Variant({"classifiers.response._SMOOTHNESS_S": s}) for s in (0.02, 0.04)},
}


@cache
def recording(name: str) -> Recording:
    return read_recording(CORPUS / name)


def person(task: dict) -> str:
    """A file is named set-person-run, or set-run where the set has one person."""
    return "-".join(task["train"][0].split("-")[:-1][:2])


def run(variant: Variant, tasks: list[dict]) -> np.ndarray:
    """For each task: AUC, then its attended trials, the right, the wrong, and their seconds."""
    rows = []
    response.time_prior.cache_clear()
    with ExitStack() as patches:
        for name, value in variant.patches.items():
            patches.enter_context(mock.patch(f"domobci.decoding.{name}", value))
        for task in tasks:
            model = train(list(map(recording, task["train"])), classifier=variant.classifier)
            tally, rule = Tally(), replace(rule_for("awake"), **variant.rule)
            for test in map(recording, task["test"]):
                tally.add(test, decode_recording(model, test, rule))
            counts = tally.n_attended, tally.n_right, tally.n_wrong, tally.attended_s
            rows.append((tally.figures().auc, *counts))
    return np.array(rows)


def cost_s(rows: np.ndarray) -> float:
    trials, right, wrong, seconds = rows[:, 1:].sum(axis=0)
    return seconds + WRONG_COST_S * wrong + NOTHING_COST_S * (trials - right - wrong)


def show(name: str, rows: np.ndarray) -> None:
    right, wrong, seconds = rows[:, 2:].sum(axis=0) / rows[:, 1].sum()
    auc = rows[:, 0].mean()
    print(f"{name:28} {auc:.4f} {right:6.1%} {wrong:6.1%} {seconds:6.2f}", flush=True)


def main() -> None:
    tasks = json.loads((CORPUS / "tasks.json").read_text())
    people = np.array([person(task) for task in tasks])
    print(f"{len(set(people))} people{'AUC':>24}  right  wrong      s")
    results = {}
    for name, variant in {**PARTS, **SETTINGS}.items():
        results[name] = run(variant, tasks)
        show(name, results[name])
    held_out, choices = np.zeros_like(results["as shipped"]), Counter()
    for left_out in sorted(set(people)):
        is_own = people == left_out
        best = min(results, key=lambda name: cost_s(results[name][~is_own]))
        held_out[is_own] = results[best][is_own]
        choices[best] += 1
    show("chosen without each person", held_out)
    print(dict(choices))


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
