"""``domobci train``: recordings in, a model file out."""

from pathlib import Path
from typing import Annotated

import typer

from domobci.decoding.model import CalibrationReport
from domobci.decoding.model_file import save_model
from domobci.decoding.training import CLASSIFIERS, NoResponseError, train
from domobci.eeg.formats import read_recording
from domobci.errors import InputError

app = typer.Typer(add_completion=False)


@app.command()
def train_command(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Recordings.")],
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="MODEL", help="The model file to write.")
    ],
    classifier: Annotated[
        str, typer.Option(metavar="NAME", help=f"One of {', '.join(CLASSIFIERS)}.")
    ] = "auto",
) -> None:
    """Train a model on the trials that have a target."""
    recordings = [read_recording(path) for path in files]
    if _is_recording(output):
        raise InputError(output, "the model would overwrite this recording")
    try:
        model = train(recordings, classifier=classifier.strip().lower())
    except NoResponseError as error:
        raise InputError(", ".join(map(str, files)), str(error)) from error
    save_model(model, output)
    typer.echo(_summary(model.report))


def _is_recording(path: Path) -> bool:
    try:
        return path.is_file() and bool(read_recording(path))
    except InputError:
        return False


def _summary(report: CalibrationReport) -> str:
    lines = [
        f"{report.classifier}: held-out AUC {report.auc:.3f} (SWLDA {report.swlda_auc:.3f})",
        f"Expect {report.predicted_accuracy:.0%} right, in {report.predicted_seconds:.1f} s each",
    ]
    if report.dropped_trials:
        numbers = ", ".join(map(str, report.dropped_trials))
        lines.append(f"Trials left out for showing no response, counted from 0: {numbers}")
    if report.dropped_channels:
        lines.append(f"Channels left out as flat or noisy: {', '.join(report.dropped_channels)}")
    return "\n".join(lines)
