"""Tries an appliance's settings before they are kept."""

import asyncio
import secrets

from fastapi import APIRouter
from pydantic import BaseModel, Field

from domobci.errors import ConflictError, DomoError
from domobci.home.actions import Outcome, SendCommand
from domobci.home.advice import SetUp
from domobci.home.appliances import Appliance
from domobci.home.home import Home
from domobci.schema import Schema, Slug
from domobci.web.api.dependencies import TheHome

router = APIRouter(tags=["appliances"])

_PLUG_ON_S = 2


class TrialRequest(Schema):
    appliance: Appliance
    command: Slug | None = Field(default=None, description="Without one, nothing is sent")


class Trial(BaseModel):
    set_up: SetUp
    outcome: Outcome | None


@router.post("/appliance-tests")
async def test_appliance_settings(body: TrialRequest, home: TheHome) -> Trial:
    """Sends the command at once, risky or not. A plug that is switched on is off again in 2 s.

    Meanwhile it is an appliance with an id that no menu has, so its maximum on-time holds. It is
    only kept, for its timer to go on trying, if its plug could not be switched off.
    """
    key = f"test-{secrets.token_hex(4)}"
    try:
        await home.save_appliance(key, body.appliance)
    except ConflictError as error:
        raise ConflictError(str(error).removeprefix(f"the appliance '{key}': ")) from error
    set_up = home.set_up(key)
    outcome = await _try(home, key, body.command, set_up) if body.command else None
    try:
        await home.cancel_timer(key)
        await home.delete_appliance(key)
    except DomoError as error:
        cause = f"its plug is still on, so it is kept as the appliance '{key}'; switch it off"
        raise ConflictError(cause) from error
    return Trial(set_up=set_up, outcome=outcome)


async def _try(home: Home, key: str, command: str, set_up: SetUp) -> Outcome:
    outcome = await home.perform(SendCommand(appliance=key, command=command))
    if set_up.routes.get(command) != "plug" or command == "off":
        return outcome
    # Also after a failure, as a plug that gave no answer may have switched all the same.
    await asyncio.sleep(0 if outcome.status == "failed" else _PLUG_ON_S)
    off = await home.perform(SendCommand(appliance=key, command="off"))
    if outcome.status == "failed" or off.status != "failed":
        return outcome
    return off.model_copy(update={"detail": f"it may still be on: {off.detail}"})
