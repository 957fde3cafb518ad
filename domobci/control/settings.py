"""The settings of the room, which hold for every resident."""

from pydantic import Field, HttpUrl

from domobci.schema import Schema, Text
from domobci.store.database import Database
from domobci.store.documents import Documents


class Settings(Schema):
    headset: Text | None = None
    """The source id or name of the EEG stream. None takes the only one on this machine."""
    lsl_network: bool = False
    """Also look for streams on other machines. Takes effect when the service restarts."""
    help_repeat_s: float = Field(default=60, ge=1, le=3600)
    outage_call_s: float = Field(default=60, ge=1, le=3600)
    """A signal or screen that stays lost this long calls the caregiver."""


class Webhook(Schema):
    url: HttpUrl


class RoomSettings:
    """The webhook is kept apart because its address often holds a secret."""

    def __init__(self, database: Database) -> None:
        self._settings = Documents(database, "settings", Settings)
        self._webhooks = Documents(database, "webhook", Webhook)
        self.current = self._settings.find("room") or Settings()
        self.webhook = self._webhooks.find("help")

    def save(self, settings: Settings) -> None:
        self._settings.put("room", settings)
        self.current = settings

    def save_webhook(self, webhook: Webhook | None) -> None:
        if webhook:
            self._webhooks.put("help", webhook)
        else:
            self._webhooks.delete("help")
        self.webhook = webhook
