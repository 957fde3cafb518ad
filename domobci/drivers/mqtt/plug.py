"""What every plug on a broker has in common: a command counts once the plug has answered it."""

import asyncio
from abc import abstractmethod
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from domobci.drivers.base import DriverError, Reason
from domobci.drivers.mqtt.connection import ANSWER_WAIT_S, Connection, Listener, Message
from domobci.drivers.plugs import Plug, PlugLink

Answer = TypeVar("Answer")


class MqttPlug(Plug):
    def __init__(self, connection: Connection, link: PlugLink) -> None:
        super().__init__()
        self.closed = False
        self._connection = connection
        self._link = link
        self._name = f"the plug '{link.address}'"
        self._offline_topics: set[str] = set()
        self._stops: list[Callable[[], None]] = []
        self._waiting: list[Listener] = []
        self._follow()

    @abstractmethod
    def _follow(self) -> None:
        """Calls `_follow_state` and `_follow_presence` for the plug's topics."""

    @abstractmethod
    def _state_in(self, message: Message) -> bool | None: ...

    @abstractmethod
    def _ask(self) -> None:
        """Publishes a request for the state."""

    @abstractmethod
    def _command(self, on: bool, off_after_s: float | None) -> None:
        """Publishes an explicit on or off."""

    async def read(self) -> bool:
        await self._reach()
        return await self._exchange(self._ask, self._state_in, "unreachable")

    async def switch_on(self, off_after_s: float | None) -> None:
        await self._prepare_on(off_after_s)
        await self._switch(True, off_after_s)

    async def switch_off(self) -> None:
        await self._reach()
        await self._switch(False, None)

    def refresh(self) -> None:
        """Asks for the state if it is unknown, without waiting for the answer."""
        if self.on is None and not self._offline_topics:
            with suppress(DriverError):
                self._ask()

    def forget(self) -> None:
        """What was heard before the connection was lost may no longer be true."""
        self._offline_topics.clear()
        self.report(None)

    def close(self) -> None:
        self.closed = True
        while self._stops:
            self._stops.pop()()

    async def _prepare_on(self, off_after_s: float | None) -> None:
        # A broker keeps writing to a plug that has dropped off the Wi-Fi for up to a minute, and
        # the plug would obey on its return. So ON only goes to a plug that has just answered.
        await self.read()

    async def _reach(self) -> None:
        await self._connection.ping()
        if self._offline_topics:
            raise DriverError("unreachable", f"{self._name} is offline")

    async def _switch(self, on: bool, off_after_s: float | None) -> None:
        await self._exchange(
            lambda: self._command(on, off_after_s),
            lambda message: self._state_in(message) is on or None,
            "no_answer",
        )

    async def _exchange(
        self, send: Callable[[], None], pick: Callable[[Message], Answer | None], reason: Reason
    ) -> Answer:
        """Sends, and waits for a fresh message in which `pick` finds the answer."""
        answer: asyncio.Future[Answer] = asyncio.get_running_loop().create_future()

        def listen(message: Message) -> None:
            if not answer.done() and (found := pick(message)) is not None:
                answer.set_result(found)

        self._waiting.append(listen)
        try:
            send()
            return await asyncio.wait_for(answer, ANSWER_WAIT_S)
        except TimeoutError:
            self.report(None)
            what = "did not confirm" if reason == "no_answer" else "does not answer"
            raise DriverError(reason, f"{self._name} {what}") from None
        finally:
            self._waiting.remove(listen)

    def _follow_state(self, topic: str, *, trust_retained: bool = False) -> None:
        def listen(message: Message) -> None:
            state = self._state_in(message)
            if state is not None and (trust_retained or not message.retained):
                self.report(state)
            if not message.retained:
                for waiting in self._waiting:
                    waiting(message)

        self._stops.append(self._connection.listen(topic, listen))

    def _follow_presence(self, topic: str) -> None:
        def listen(message: Message) -> None:
            if is_online(message) is False:
                self._offline_topics.add(topic)
                self.report(None)
            else:
                self._offline_topics.discard(topic)
                if not message.retained:
                    self.report(None)  # It has restarted, perhaps in the other state.
                self.refresh()

        self._stops.append(self._connection.listen(topic, listen))


def is_online(message: Message) -> bool | None:
    word = str(message.field("state") or message.text).strip().lower()
    return {"online": True, "true": True, "offline": False, "false": False}.get(word)


def state_from_word(word: object, link: PlugLink) -> bool | None:
    words = {link.on_payload.lower(): True, link.off_payload.lower(): False}
    return words.get(word.strip().lower()) if isinstance(word, str) else None
