"""Calls for help: sent every way there is, again and again, until a caregiver acknowledges."""

import asyncio
import logging
import secrets
from datetime import UTC, datetime
from typing import Literal

import httpx
from pydantic import BaseModel

from domobci.control.events import Events
from domobci.control.screens import Screens
from domobci.control.settings import RoomSettings
from domobci.control.view import Message
from domobci.control.words import words
from domobci.errors import NotFoundError
from domobci.home.home import Home
from domobci.store.database import Database, StorageError
from domobci.store.documents import Documents

Reason = Literal["resident", "no_signal", "no_screen", "fault"]

_logger = logging.getLogger(__name__)

_UNREACHED_REPEAT_S = 5.0
_WEBHOOK_S = 5.0
_SHOW_COMING_S = 180.0


class HelpCall(BaseModel):
    id: str
    reason: Reason
    resident: str | None
    called_at: datetime
    reached: list[str] | None = None
    """Where the last attempt got through: panel, mqtt, webhook, alarm. None before the first."""
    acknowledged_by: str | None = None


class HelpDesk:
    def __init__(
        self,
        database: Database,
        settings: RoomSettings,
        home: Home,
        screens: Screens,
        events: Events,
    ) -> None:
        self._documents = Documents(database, "help call", HelpCall)
        self._settings = settings
        self._home = home
        self._screens = screens
        self._events = events
        self._open = self._documents.all()
        self._acknowledged: list[HelpCall] = []
        self._is_alarm_on = bool(self._open)
        self._is_someone_coming = False
        self._work = asyncio.Event()

    @property
    def open_calls(self) -> list[HelpCall]:
        return list(self._open.values())

    def call(self, reason: Reason) -> HelpCall:
        """Calling again for the same reason repeats the open call at once."""
        call = next((one for one in self._open.values() if one.reason == reason), None)
        if call is None:
            call = HelpCall(
                id=secrets.token_hex(6),
                reason=reason,
                resident=self._events.resident,
                called_at=datetime.now(UTC),
            )
            self._open[call.id] = call
            self._events.publish("help_called", call.model_dump(mode="json"))
            self._keep(call)
        self._work.set()
        self._show()
        return call

    def acknowledge(self, call_id: str, caregiver: str) -> HelpCall:
        if call_id not in self._open:
            raise NotFoundError(f"there is no open call '{call_id}'")
        call = self._open.pop(call_id)
        call.acknowledged_by = caregiver
        self._keep(call)
        self._acknowledged.append(call)
        self._is_someone_coming = True
        self._events.publish("help_acknowledged", call.model_dump(mode="json"))
        self._work.set()
        self._show()
        return call

    async def run(self) -> None:
        while True:
            self._work.clear()
            acknowledged, self._acknowledged = self._acknowledged, []
            await asyncio.gather(*map(self._send, [*acknowledged, *self.open_calls]))
            if self._is_alarm_on and not self._open:
                outcomes = await self._home.sound_alarm(False)
                self._is_alarm_on = any(one.status == "failed" for one in outcomes.values())
            self._show()
            try:
                await asyncio.wait_for(self._work.wait(), self._next_round_s())
            except TimeoutError:
                self._is_someone_coming = False

    def _next_round_s(self) -> float:
        repeat_s = self._settings.current.help_repeat_s
        if not self._open and not self._is_alarm_on:
            return _SHOW_COMING_S
        is_heard = self._open and all(call.reached for call in self._open.values())
        return repeat_s if is_heard else min(repeat_s, _UNREACHED_REPEAT_S)

    def _keep(self, call: HelpCall) -> None:
        try:
            if call.acknowledged_by:
                self._documents.delete(call.id)
            else:
                self._documents.put(call.id, call)
        except StorageError as error:
            self._events.alert(f"A call for help could not be saved: {error}")

    async def _send(self, call: HelpCall) -> None:
        payload = call.model_dump_json(exclude={"reached"})
        ways = {"mqtt": self._announce(payload), "webhook": self._post(payload)}
        if not call.acknowledged_by:
            self._events.publish("help_calling", call.model_dump(mode="json"), keep=False)
            ways["alarm"] = self._sound_alarm()
        results = await asyncio.gather(*ways.values())
        reached = {"panel": self._events.has_listeners, **dict(zip(ways, results, strict=True))}
        call.reached = [way for way, got_through in reached.items() if got_through]

    async def _announce(self, payload: str) -> bool:
        outcomes = await self._home.announce("help", payload)
        return any(outcome.status != "failed" for outcome in outcomes.values())

    async def _sound_alarm(self) -> bool:
        self._is_alarm_on = True
        outcomes = await self._home.sound_alarm(True)
        return any(outcome.status != "failed" for outcome in outcomes.values())

    async def _post(self, payload: str) -> bool:
        webhook = self._settings.webhook
        return webhook is not None and await asyncio.to_thread(_post, str(webhook.url), payload)

    def _show(self) -> None:
        language, before = self._screens.view.language, self._screens.view.help
        message = None
        if self._open and all(call.reached == [] for call in self._open.values()):
            message = Message(text=words("nobody_reached", language), tone="bad")
        elif self._open:
            message = Message(text=words("calling", language))
        elif self._is_someone_coming:
            message = Message(text=words("coming", language), tone="good")
        self._screens.update(help=message)
        if message and message != before:
            self._screens.say(message.text)


def _post(url: str, payload: str) -> bool:
    headers = {"Content-Type": "application/json"}
    try:
        with httpx.stream(
            "POST", url, content=payload, headers=headers, timeout=_WEBHOOK_S
        ) as reply:
            if not reply.is_success:
                _logger.warning("the help webhook answered %s", reply.status_code)
            return reply.is_success
    except (httpx.HTTPError, httpx.InvalidURL, UnicodeError) as error:
        # The error's own text may hold the address, and with it a secret.
        _logger.warning("the help webhook failed: %s", type(error).__name__)
        return False
