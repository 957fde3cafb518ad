"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import platformdirs
import typer

DEFAULT_DATA_FOLDER = platformdirs.user_data_path("domobci")
DEFAULT_PORT = 8300

DataOption = Annotated[
    Path, typer.Option("--data", metavar="DIR", help="The data folder.", show_default=False)
]
PortOption = Annotated[int, typer.Option(min=1, max=65535, help="The port of the web server.")]
