"""Getting in: the first account, logging in and out, and pairing a screen."""

from typing import Annotated

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel, Field

from domobci.schema import Schema, Text
from domobci.web.access import LOGIN_LIFE, AccessError, Credential
from domobci.web.api.dependencies import Caller, Caregiver, Secrets, TheAccess, cookie_name

public_router = APIRouter(tags=["access"])
screen_router = APIRouter(tags=["access"])
router = APIRouter(tags=["access"])

# The longest that browsers keep a cookie. The screen renews it whenever it connects.
_SCREEN_COOKIE_S = 400 * 24 * 3600

_Secret = Annotated[str, Field(max_length=200)]


class SetUp(Schema):
    secret: _Secret
    """From the link that the first start prints."""
    name: Text
    password: str = Field(min_length=10, max_length=200)


class Login(Schema):
    name: Text
    password: _Secret


class Pairing(Schema):
    token: _Secret


class LoggedIn(BaseModel):
    token: str
    """For ``Authorization: Bearer``. A browser also gets it as a cookie."""


def remember_login(request: Request, response: Response, secret: str, *, for_screen: bool) -> None:
    response.set_cookie(
        cookie_name(request, for_screen=for_screen),
        secret,
        max_age=_SCREEN_COOKIE_S if for_screen else int(LOGIN_LIFE.total_seconds()),
        httponly=True,
        samesite="strict",
        secure=request.url.scheme == "https",
    )


@public_router.post("/setup", status_code=201)
async def set_up(body: SetUp, request: Request, response: Response, access: TheAccess) -> LoggedIn:
    """Makes the first account."""
    secret = await access.set_up(body.secret, body.name, body.password)
    remember_login(request, response, secret, for_screen=False)
    return LoggedIn(token=secret)


@public_router.post("/login")
async def log_in(body: Login, request: Request, response: Response, access: TheAccess) -> LoggedIn:
    client = request.client.host if request.client else ""
    secret = await access.log_in(body.name, body.password, client=client)
    remember_login(request, response, secret, for_screen=False)
    return LoggedIn(token=secret)


@public_router.post("/pair", status_code=204)
async def pair(body: Pairing, request: Request, response: Response, access: TheAccess) -> None:
    """Turns a screen's token into a cookie."""
    credential = access.identify(body.token)
    if credential is None or credential.role != "screen":
        raise AccessError("this is not the token of a screen")
    remember_login(request, response, body.token, for_screen=True)


@screen_router.get("/screen/me")
async def who_is_this_screen(
    caller: Caller, secrets: Secrets, request: Request, response: Response
) -> Credential:
    if caller.role == "screen" and "authorization" not in request.headers:
        remember_login(request, response, secrets[0], for_screen=True)
    return caller


@router.get("/me")
async def who_am_i(caregiver: Caregiver) -> Credential:
    return caregiver


@router.post("/logout", status_code=204)
async def log_out(
    caregiver: Caregiver, request: Request, response: Response, access: TheAccess
) -> None:
    access.revoke(caregiver.id)
    response.delete_cookie(cookie_name(request, for_screen=False))
