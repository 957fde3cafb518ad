"""``domobci backup``"""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from domobci.cli.options import DEFAULT_DATA_FOLDER, DataOption
from domobci.errors import InputError
from domobci.store.backup_file import read_manifest, write_backup

app = typer.Typer(add_completion=False)


@app.command()
def backup(
    target: Annotated[
        Path, typer.Argument(metavar="FILE", help="The file to write, or a folder for it.")
    ] = Path(),
    data: DataOption = DEFAULT_DATA_FOLDER,
) -> None:
    """Write a room's data to one file. The service may keep running."""
    if target.is_dir():
        target /= f"domobci-{datetime.now():%Y-%m-%d-%H%M%S}.zip"
    if target.exists():
        try:
            read_manifest(target)
        except InputError as error:
            raise InputError(target, "is not a backup, so it is not overwritten") from error
    manifest = write_backup(data, target)
    typer.echo(f"Wrote {target}, with {len(manifest.residents)} resident(s).")
    typer.echo("It holds health data and the passwords of devices: keep it private.")
