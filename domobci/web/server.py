"""Runs the web application on a port."""

import logging
import socket
from contextlib import suppress

import uvicorn
from fastapi import FastAPI

from domobci.errors import DomoError

_MAX_SOCKET_MESSAGE_BYTES = 16_384


def listen(host: str, port: int) -> socket.socket:
    """Takes the port first, so that nothing is started when it is in use."""
    try:
        family = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0][0]
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        raise DomoError(f"cannot listen on {host}:{port}: {error.strerror or error}") from error
    # Accepted sockets inherit this. Without it a flash report can wait 40 ms for company.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def make_server(app: FastAPI) -> uvicorn.Server:
    config = uvicorn.Config(
        app,
        lifespan="on",
        log_config=None,
        access_log=False,
        proxy_headers=False,
        ws="websockets-sansio",
        ws_max_size=_MAX_SOCKET_MESSAGE_BYTES,
        timeout_graceful_shutdown=3,
    )
    return uvicorn.Server(config)


def serve(app: FastAPI, listener: socket.socket) -> None:
    """Returns when the process is interrupted."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.WARNING)
    logging.getLogger("domobci").setLevel(logging.INFO)
    server = make_server(app)
    with suppress(KeyboardInterrupt):
        server.run([listener])
        if not server.started:
            raise DomoError("the service did not start; the cause is above")
