"""``domobci replay``"""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.progress import Progress

from domobci.eeg import lsl
from domobci.eeg.formats import read_recording
from domobci.eeg.markers import PRESENTER_STREAM
from domobci.eeg.player import REPLAY_STREAM, Player

app = typer.Typer(add_completion=False)


@app.command()
def replay(
    file: Annotated[Path, typer.Argument(help="A recording with flashes.")],
    speed: Annotated[float, typer.Option(min=0.1, max=20, help="Times real time.")] = 1.0,
    wait: Annotated[
        float, typer.Option(min=0, help="Seconds to wait for a reader of both streams.")
    ] = 10.0,
    name: Annotated[str, typer.Option(help="The name of the EEG stream.")] = REPLAY_STREAM,
    markers: Annotated[str, typer.Option(help="The name of the marker stream.")] = PRESENTER_STREAM,
    network: Annotated[
        bool, typer.Option("--network", help="Let other machines find the streams.")
    ] = False,
) -> None:
    """Play a recording as LSL EEG and marker streams."""
    if not name or not markers:
        raise typer.BadParameter("a stream needs a name")
    recording = read_recording(file)
    lsl.library(network=network)
    console = Console(stderr=True, markup=False)
    with closing(Player(recording, eeg_stream=name, marker_stream=markers)) as player:
        if not player.wait_for_listeners(wait) and wait:
            console.print(f"Nothing reads both '{name}' and '{markers}' yet; playing anyway.")
        with Progress(console=console, transient=True) as progress:
            bar = progress.add_task("Playing", total=1)
            player.play(
                speed=speed, on_progress=lambda share: progress.update(bar, completed=share)
            )
