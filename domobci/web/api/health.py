"""Whether each part works. Anyone may see that much; the causes need a login."""

from importlib.metadata import version
from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel

from domobci.control.room import Room
from domobci.web.api.dependencies import TheAccess, TheRoom

public_router = APIRouter(tags=["health"])
router = APIRouter(tags=["health"])

_AUDIO_PROBLEMS = {
    "blocked": "the screen's browser blocks sound until someone touches the screen once",
    "no_voice": "the screen's browser has no voice installed for the resident's language",
}


class Health(BaseModel):
    status: Literal["ok", "degraded"]
    """Degraded when a driver or the storage has a problem, or a resident cannot choose."""
    version: str
    needs_setup: bool
    parts: dict[str, bool]


class Problems(BaseModel):
    """Null where all is well."""

    eeg: str | None
    screen: str | None
    audio: str | None
    storage: str | None
    drivers: dict[str, str]


@public_router.get("/health")
async def health(room: TheRoom, access: TheAccess) -> Health:
    found = _problems(room)
    is_degraded = found.drivers or found.storage or room.watchman.status().problem
    return Health(
        status="degraded" if is_degraded else "ok",
        version=version("domobci"),
        needs_setup=access.setup_secret is not None,
        parts={part: not problem for part, problem in found},
    )


@router.get("/health/problems")
async def problems(room: TheRoom) -> Problems:
    return _problems(room)


def _problems(room: Room) -> Problems:
    screens = room.parts.screens
    condition = screens.presenter and screens.presenter.condition
    return Problems(
        eeg=room.feed.problem(allow_ahead=True),
        screen=screens.problem(),
        audio=_AUDIO_PROBLEMS.get(condition.audio) if condition else None,
        storage=room.parts.events.storage_problem,
        drivers={key: one.detail for key, one in room.home.health().items() if not one.ok},
    )
