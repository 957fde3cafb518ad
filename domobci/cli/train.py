"""``domobci train``: recordings in, a model file out."""

from pathlib import Path
from typing import Annotated

import typer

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
    if output.exists() and any(output.samefile(path) for path in files):
        raise InputError(output, "the model would overwrite this recording")
    try:
        model = train(recordings, classifier=classifier.strip().lower())
    except NoResponseError as error:
        raise InputError(", ".join(map(str, files)), str(error)) from error
    save_model(model, output)
    report = model.report
    typer.echo(
        f"{output}: {report.classifier}, AUC {report.auc:.3f} (SWLDA {report.swlda_auc:.3f})"
    )
