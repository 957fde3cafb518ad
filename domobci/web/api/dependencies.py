"""What routes ask for: the room, who is calling, and uploaded files.

Routes are ``async def``: the room lives on the event loop and must not be used from a thread.
"""

import tempfile
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request, WebSocketException
from fastapi import Path as PathParameter
from fastapi.openapi.models import HTTPBearer
from fastapi.requests import HTTPConnection
from fastapi.security.base import SecurityBase

from domobci.control.room import Room
from domobci.errors import InputError
from domobci.home.home import Home
from domobci.web.access import Access, AccessError, Credential, ForbiddenError

Id = Annotated[str, PathParameter(pattern=r"^[a-z0-9][a-z0-9_-]{0,63}$")]

FILE_BODY: dict[str, Any] = {
    "requestBody": {
        "required": True,
        "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
    }
}
"""Pass as ``openapi_extra`` to a route whose body is a file."""


async def _room(connection: HTTPConnection) -> Room:
    room: Room = connection.app.state.room
    return room


async def _access(connection: HTTPConnection) -> Access:
    access: Access = connection.app.state.access
    return access


TheRoom = Annotated[Room, Depends(_room)]
TheAccess = Annotated[Access, Depends(_access)]


async def _home(room: TheRoom) -> Home:
    return room.home


TheHome = Annotated[Home, Depends(_home)]


def cookie_name(connection: HTTPConnection, *, for_screen: bool) -> str:
    """Browsers share cookies between ports, and a caregiver may log in on the paired screen."""
    return f"domobci-{'screen' if for_screen else 'login'}-{connection.url.port or 0}"


class _Secrets(SecurityBase):
    """A bearer token, or a browser's cookies. Unlike FastAPI's own, it works on WebSockets."""

    model = HTTPBearer()
    scheme_name = "token"

    async def __call__(self, connection: HTTPConnection) -> list[str]:
        scheme, _, token = connection.headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer":
            return [token.strip()]
        names = (cookie_name(connection, for_screen=screen) for screen in (True, False))
        return [connection.cookies[name] for name in names if name in connection.cookies]


Secrets = Annotated[list[str], Depends(_Secrets())]


async def _credentials(
    connection: HTTPConnection, secrets: Secrets, access: TheAccess
) -> list[Credential]:
    found = [credential for secret in secrets if (credential := access.identify(secret))]
    if not found:
        raise _refusal(connection, AccessError("log in, or send a token"))
    return found


_Credentials = Annotated[list[Credential], Depends(_credentials)]


async def require_credential(credentials: _Credentials) -> Credential:
    """Any credential, and the paired screen's before a caregiver's."""
    return credentials[0]


async def require_caregiver(connection: HTTPConnection, credentials: _Credentials) -> Credential:
    if credentials[-1].role == "screen":
        raise _refusal(connection, ForbiddenError("a screen's token cannot do this; log in"))
    return credentials[-1]


Caller = Annotated[Credential, Depends(require_credential)]
Caregiver = Annotated[Credential, Depends(require_caregiver)]


def _refusal(connection: HTTPConnection, error: Exception) -> Exception:
    is_socket = connection.scope["type"] == "websocket"
    return WebSocketException(1008, str(error)) if is_socket else error


async def read_body(request: Request, max_bytes: int) -> bytes:
    """The request's body as a file's content. A larger one is refused before it is read."""
    too_large = HTTPException(413, f"the file is larger than {max_bytes / 1e6:g} MB")
    if int(request.headers.get("content-length", 0)) > max_bytes:
        raise too_large
    body = bytearray()
    async for piece in request.stream():
        body += piece
        if len(body) > max_bytes:
            raise too_large
    return bytes(body)


@asynccontextmanager
async def body_as_file(request: Request, name: str, max_bytes: int) -> AsyncIterator[Path]:
    """For readers that take a path. Their errors call the file `name`."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "upload")
        path.write_bytes(await read_body(request, max_bytes))
        try:
            yield path
        except InputError as error:
            raise InputError(name, error.cause, line=error.line) from error
