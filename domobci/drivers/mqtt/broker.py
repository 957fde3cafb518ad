"""The driver for an MQTT broker."""

from pydantic import Field

from domobci.drivers.base import Announcer, Driver, DriverError
from domobci.drivers.mqtt.connection import BrokerSettings, Connection
from domobci.drivers.mqtt.discovery import find_plugs
from domobci.drivers.mqtt.generic import GenericPlug
from domobci.drivers.mqtt.plug import MqttPlug
from domobci.drivers.mqtt.shelly import Shelly1Plug, Shelly2Plug
from domobci.drivers.mqtt.tasmota import TasmotaPlug
from domobci.drivers.mqtt.zigbee2mqtt import ZigbeePlug
from domobci.drivers.plugs import FoundPlug, Plug, PlugHub, PlugLink, Topic, check_topic

_PLUG_KINDS: dict[str, type[MqttPlug]] = {
    "tasmota": TasmotaPlug,
    "zigbee2mqtt": ZigbeePlug,
    "shelly1": Shelly1Plug,
    "shelly2": Shelly2Plug,
    "generic": GenericPlug,
}


class BrokerConfig(BrokerSettings):
    room_topic: Topic = Field(
        default="domobci/room", description="Calls for help go under it; give each room its own"
    )


class Broker(Driver[BrokerConfig], PlugHub, Announcer):
    """MQTT broker, for Tasmota, Zigbee2MQTT, Shelly and other plugs."""

    config_model = BrokerConfig

    def __init__(self, config: BrokerConfig) -> None:
        super().__init__(config)
        self._connection = Connection(config, self._lost)
        self._plugs: list[MqttPlug] = []

    async def check(self) -> None:
        await self._connection.check()
        self._plugs = [plug for plug in self._plugs if not plug.closed]
        for plug in self._plugs:
            plug.refresh()

    async def close(self) -> None:
        self._connection.close()

    def plug(self, link: PlugLink) -> Plug:
        kind = _PLUG_KINDS.get(link.kind or "tasmota")
        if kind is None:
            raise DriverError("not_set_up", f"a plug's kind is one of: {', '.join(_PLUG_KINDS)}")
        plug = kind(self._connection, link)
        self._plugs.append(plug)
        self.request_check()
        return plug

    async def announce(self, subtopic: str, payload: str) -> None:
        try:
            topic = check_topic(f"{self.config.room_topic.rstrip('/')}/{subtopic}")
        except ValueError as error:
            raise DriverError("error", str(error)) from error
        await self._connection.ping()
        self._connection.publish(topic, payload)
        await self._connection.flush()

    async def find_plugs(self) -> list[FoundPlug]:
        return await find_plugs(self._connection)

    def _lost(self) -> None:
        for plug in self._plugs:
            plug.forget()
        self.request_check()
