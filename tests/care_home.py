"""Real rooms with no headset or screen, and the real `domobci ward`, on a broker."""

import json
from contextlib import asynccontextmanager

from domobci.control.room import open_room
from tests.service import Service


@asynccontextmanager
async def room_on(port, folder, name, **settings):
    with open_room(folder / f"room-{name}") as room:
        async with room.running(with_lsl=False):
            driver = {"kind": "mqtt", "port": port, "room_topic": f"domobci/{name}", **settings}
            await room.home.save_driver("broker", driver)
            yield room


def told(room):
    """What the resident's screen says about their call."""
    message = room.parts.screens.view.help
    return message and message.text


def heard(spy, topic):
    return [json.loads(text) for text in spy.texts(topic)]


class WardService(Service):
    def __init__(self, folder, broker_port, *options, **more):
        super().__init__(folder, "ward", **more)
        self._arguments += ["--broker-port", str(broker_port), *options]
