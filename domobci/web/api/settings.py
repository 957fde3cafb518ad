"""The room's settings, and the headsets that it can see."""

import asyncio

from fastapi import APIRouter
from pydantic import BaseModel

from domobci.control.settings import Settings, Webhook
from domobci.eeg.inlet import FoundStream, find_eeg_streams
from domobci.web.api.dependencies import TheRoom

router = APIRouter(tags=["settings"])


class SavedSettings(BaseModel):
    needs_restart: bool


class WebhookState(BaseModel):
    host: str | None
    """The rest of the address may hold a secret, so it is never given back."""


@router.get("/settings")
async def get_settings(room: TheRoom) -> Settings:
    return room.parts.settings.current


@router.put("/settings")
async def save_settings(settings: Settings, room: TheRoom) -> SavedSettings:
    room.save_settings(settings)
    return SavedSettings(needs_restart=settings.lsl_network != room.uses_network)


@router.get("/settings/webhook")
async def get_webhook(room: TheRoom) -> WebhookState:
    webhook = room.parts.settings.webhook
    return WebhookState(host=webhook.url.host if webhook else None)


@router.put("/settings/webhook", status_code=204)
async def save_webhook(webhook: Webhook, room: TheRoom) -> None:
    """Each call for help, and its acknowledgement, is posted here as JSON."""
    room.parts.settings.save_webhook(webhook)


@router.delete("/settings/webhook", status_code=204)
async def delete_webhook(room: TheRoom) -> None:
    room.parts.settings.save_webhook(None)


@router.get("/headsets")
async def find_headsets() -> list[FoundStream]:
    return await asyncio.to_thread(find_eeg_streams)
