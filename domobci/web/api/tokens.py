"""Tokens for programs and for paired screens."""

from typing import Literal

from fastapi import APIRouter

from domobci.schema import Schema, Text
from domobci.web.access import Credential
from domobci.web.api.dependencies import Id, TheAccess

router = APIRouter(prefix="/tokens", tags=["access"])


class TokenRequest(Schema):
    name: Text
    role: Literal["caregiver", "screen"] = "caregiver"


class NewToken(Credential):
    token: str
    """Shown this once. A screen pairs by opening ``/screen/#`` followed by it."""


@router.get("")
async def list_tokens(access: TheAccess) -> list[Credential]:
    return access.tokens()


@router.post("", status_code=201)
async def create_token(body: TokenRequest, access: TheAccess) -> NewToken:
    credential, secret = access.issue(body.name, body.role)
    return NewToken(**credential.model_dump(), token=secret)


@router.delete("/{token_id}", status_code=204)
async def delete_token(token_id: Id, access: TheAccess) -> None:
    access.revoke(token_id)
