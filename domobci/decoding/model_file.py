"""Stores a model as plain arrays in a versioned .npz archive."""

from pathlib import Path

from domobci.decoding.model import CalibrationReport, Model
from domobci.eeg.formats.archive import Archive, write_archive

_VERSION = 1
_ARRAYS = ("limits_uv", "weights", "likelihood")


def save_model(model: Model, path: Path) -> None:
    arrays = {name: getattr(model, name) for name in _ARRAYS}
    about = {"channels": model.channels, "report": [model.report.model_dump_json()]}
    write_archive(path, {"model_version": _VERSION, **about, **arrays})


def load_model(path: Path) -> Model:
    archive = Archive(path)
    if "model_version" not in archive:
        raise archive.error("not a DomoBCI model; make one with `domobci train`")
    archive.check_version("model_version", _VERSION)
    return Model(
        channels=archive.texts("channels"),
        report=CalibrationReport.model_validate_json(archive.texts("report")[0]),
        **{name: archive.numbers(name, None) for name in _ARRAYS},
    )
