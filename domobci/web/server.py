"""Runs the web application on a port."""

import asyncio
import signal
import socket
import ssl
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import uvicorn
from fastapi import FastAPI

from domobci.errors import DomoError, InputError
from domobci.files.text import read_bytes
from domobci.store.logs import service_log
from domobci.web.watchdog import reassure_systemd

_MAX_SOCKET_MESSAGE_BYTES = 16_384


@dataclass(frozen=True)
class Tls:
    """PEM files, which are checked here. The key may be in the certificate's file."""

    certificate: Path
    key: Path | None = None

    def __post_init__(self) -> None:
        for path in filter(None, (self.certificate, self.key)):
            read_bytes(path)
        try:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            # An empty password keeps OpenSSL from waiting for one to be typed.
            context.load_cert_chain(self.certificate, self.key, password=b"")
        except ssl.SSLError as error:
            key = f"its key in {self.key}" if self.key else "its key; give --tls-key"
            cause = f"not a PEM certificate with {key} (the key must have no passphrase)"
            raise InputError(self.certificate, cause) from error


def listen(host: str, port: int) -> socket.socket:
    """Takes the port first, so that nothing is started when it is in use."""
    try:
        family = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0][0]
        listener = socket.create_server((host, port), family=family)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise DomoError(f"cannot listen on {host}:{port}: {cause}") from error
    # Accepted sockets inherit this. Without it a flash report can wait 40 ms for company.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket, tls: Tls | None = None) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    scheme = "https" if tls else "http"
    return f"{scheme}://[{host}]:{port}" if ":" in host else f"{scheme}://{host}:{port}"


def make_server(app: FastAPI, tls: Tls | None = None) -> uvicorn.Server:
    config = uvicorn.Config(
        app,
        lifespan="on",
        log_config=None,
        access_log=False,
        proxy_headers=False,
        ws="websockets-sansio",
        ws_max_size=_MAX_SOCKET_MESSAGE_BYTES,
        timeout_graceful_shutdown=3,
        server_header=False,
        ssl_certfile=tls.certificate if tls else None,
        ssl_keyfile=tls.key if tls else None,
    )
    return uvicorn.Server(config)


def serve(app: FastAPI, listener: socket.socket) -> None:
    """Returns when the process is interrupted."""
    with service_log(None):
        _run(make_server(app), listener)


def serve_until_restart(app: FastAPI, listener: socket.socket, tls: Tls | None) -> bool:
    """True when the application asks to be made afresh. The port stays open meanwhile."""
    server, asked = make_server(app, tls), []

    async def restart() -> None:
        asked.append(True)
        server.should_exit = True

    app.state.restart = restart
    with listener.dup() as own:
        return _run(server, own) and bool(asked)


def _run(server: uvicorn.Server, listener: socket.socket) -> bool:
    """False when the process was interrupted."""

    async def report_when_started() -> None:
        while not server.started:
            await asyncio.sleep(0.05)
        await reassure_systemd()

    async def main() -> None:
        reporting = asyncio.create_task(report_when_started())
        await server.serve([listener])
        reporting.cancel()

    # Left alone, SIGTERM would end the process before the last events had been written.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        asyncio.run(main())
        if not server.started:
            raise DomoError("the service did not start; the cause is above")
        return True
    return False
