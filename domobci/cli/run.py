"""``domobci run``"""

from typing import Annotated

import typer

from domobci.cli.options import DEFAULT_DATA_FOLDER, DEFAULT_PORT, DataOption, PortOption
from domobci.control.room import open_room
from domobci.eeg import lsl
from domobci.web.access import Access
from domobci.web.app import create_app
from domobci.web.server import address_of, listen, serve

app = typer.Typer(add_completion=False)


@app.command()
def run(
    data: DataOption = DEFAULT_DATA_FOLDER,
    port: PortOption = DEFAULT_PORT,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A host name by which browsers reach the service."),
    ] = None,
) -> None:
    """Run the service for one room."""
    with listen(host, port) as listener, open_room(data) as room:
        lsl.library(network=room.uses_network)
        access, address = Access(room.database), address_of(listener)
        typer.echo(f"DomoBCI is at {address}, with its data in {data}")
        if access.setup_secret:
            typer.echo(f"Make the first account at {address}/panel/#setup={access.setup_secret}")
        serve(create_app(room, access, host_names=[host, *(allow_host or [])]), listener)
