"""Looks after the data folder: warns when nothing can be saved, and makes the daily backup."""

import asyncio
import json
from pathlib import Path

from domobci.control.events import Events
from domobci.drivers.registry import driver_kinds
from domobci.errors import DomoError
from domobci.store.backups import Backup, Backups, Reason
from domobci.store.database import Database
from domobci.store.restoring import ACCESS_KINDS

_LOOK_AT_STORAGE_S = 2.0
# The first wait also keeps a service that is restarting over and over from adding to the load.
_LOOK_AT_BACKUPS_S = 600.0


class Upkeep:
    def __init__(self, folder: Path, database: Database, events: Events) -> None:
        self.backups = Backups(folder)
        self.backup_problem: str | None = None
        self.exclusive = asyncio.Lock()
        """Held by a backup, a restore, an export or an erasure, as each needs the files still."""
        self._database = database
        self._events = events

    async def back_up(self, reason: Reason) -> Backup:
        async with self.exclusive:
            made = await asyncio.to_thread(self.backups.make, reason)
        self.backup_problem = None
        return made

    async def back_up_daily(self) -> None:
        while True:
            await asyncio.sleep(_LOOK_AT_BACKUPS_S)
            try:
                if await asyncio.to_thread(self.backups.is_due):
                    await self.back_up("daily")
            except DomoError as error:
                if not self.backup_problem:
                    self._events.alert(f"The daily backup failed: {error}")
                self.backup_problem = str(error)

    async def watch_storage(self) -> None:
        has_told = False
        while True:
            await asyncio.sleep(_LOOK_AT_STORAGE_S)
            problem = self._events.storage_problem
            if problem and not has_told:
                self._events.alert(f"Nothing can be saved, but control goes on: {problem}")
            elif problem:
                # In a quiet room no other write would show that there is space again.
                self._events.store(self._database.probe)
            has_told = bool(problem)


def remove_secrets(copy: Database) -> None:
    """Makes a copy of the database fit to leave through the API."""
    for kind in (*ACCESS_KINDS, "webhook"):
        copy.execute("DELETE FROM documents WHERE kind = ?", (kind,))
    for key, body in copy.execute("SELECT id, body FROM documents WHERE kind = 'driver'"):
        settings = json.loads(body)["settings"]
        harmless = _harmless_settings(settings["kind"])
        without = {
            "settings": {name: value for name, value in settings.items() if name in harmless},
            "secrets_left_out": [name for name in settings if name not in harmless],
        }
        copy.execute(
            "UPDATE documents SET body = ? WHERE kind = 'driver' AND id = ?",
            (json.dumps(without), key),
        )


def _harmless_settings(kind: str) -> set[str]:
    """Of a driver that is no longer installed, any setting may be a secret."""
    driver = driver_kinds().get(kind)
    fields = driver.config_model.model_fields if driver else {}
    return {"kind", *(name for name, one in fields.items() if "Secret" not in str(one.annotation))}
