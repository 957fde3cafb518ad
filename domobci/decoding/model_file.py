"""Stores a model as plain arrays in a versioned .npz archive.

The file holds what the classifiers are fitted to, and loading fits them: a fraction of a
second, for a format that needs no pickle and no layout for each kind of classifier.
"""

from pathlib import Path

import numpy as np
from pydantic import ValidationError

from domobci.decoding.classifiers import RECIPES
from domobci.decoding.examples import Examples
from domobci.decoding.front_end import N_BINS
from domobci.decoding.model import CalibrationReport, Model
from domobci.decoding.scorer import EARLY, Scale
from domobci.eeg.formats.archive import Archive, write_archive
from domobci.eeg.formats.checks import MAX_CHANNELS
from domobci.schema import Schema

_VERSION = 1
_LARGEST = 1e18


class _Summary(Schema):
    report: CalibrationReport
    scales: dict[str, Scale]


def save_model(model: Model, path: Path) -> None:
    summary = _Summary(report=model.report, scales=dict(model.scales))
    arrays = {
        "model_version": np.array(_VERSION),
        "summary": np.array([summary.model_dump_json()]),
        "channels": np.array(model.channels),
        "background": model.background,
        "epochs": model.examples.epochs.astype(np.float32),
        "responses": model.examples.responses,
        "weights": model.examples.weights,
    }
    write_archive(path, arrays)


def load_model(path: Path) -> Model:
    """Takes up to a second, so keep it off the event loop."""
    archive = Archive(path)
    if "model_version" not in archive:
        raise archive.error("not a DomoBCI model; make one with `domobci train`")
    archive.check_version("model_version", _VERSION)
    summary, channels = _read_summary(archive), archive.texts("channels")
    if not 0 < len(channels) <= MAX_CHANNELS:
        raise archive.error(f"a damaged model: it must have 1 to {MAX_CHANNELS} channels")
    n_epochs = len(archive.numbers("responses", 1))
    shapes = {
        "epochs": (n_epochs, len(channels), N_BINS),
        "responses": (n_epochs,),
        "weights": (n_epochs,),
        "background": (len(channels), len(channels)),
    }
    arrays = {}
    for key, shape in shapes.items():
        array = archive.numbers(key, len(shape))
        if array.shape != shape or not np.all(np.abs(array) < np.float64(_LARGEST)):
            raise archive.error(f"a damaged model: '{key}' must be {shape} ordinary numbers")
        arrays[key] = array.astype(np.float64)
    background = arrays.pop("background")
    examples = Examples(**arrays)
    if np.any(examples.weights <= 0) or len(set(examples.labels)) < 2:
        raise archive.error("a damaged model: it needs weighted epochs of both classes")
    try:
        np.linalg.cholesky(background)
        return Model(
            channels=channels,
            background=background,
            examples=examples,
            scales=summary.scales,
            report=summary.report,
        )
    except np.linalg.LinAlgError as error:
        raise archive.error("a damaged model: its numbers cannot come from EEG") from error


def _read_summary(archive: Archive) -> _Summary:
    try:
        summary = _Summary.model_validate_json("".join(archive.texts("summary")))
    except ValidationError as error:
        raise archive.error("a damaged model: 'summary' cannot be read") from error
    recipe = summary.report.classifier
    if recipe not in RECIPES:
        raise archive.error(f"uses the unknown classifier {recipe!r}; update DomoBCI")
    if not {recipe, *RECIPES[recipe], "swlda", EARLY} <= summary.scales.keys():
        raise archive.error("a damaged model: 'summary' lacks a scale")
    return summary
