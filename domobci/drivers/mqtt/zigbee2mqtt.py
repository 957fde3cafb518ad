"""A Zigbee plug behind Zigbee2MQTT."""

import json
import math

from domobci.drivers.mqtt.connection import Message
from domobci.drivers.mqtt.plug import MqttPlug


class ZigbeePlug(MqttPlug):
    # on_time travels as 16 bits of tenths of a second.
    max_timer_s = 108 * 60
    _options = ("layout",)

    def _follow(self) -> None:
        base = (self._link.layout or "zigbee2mqtt").rstrip("/")
        self._topic = f"{base}/{self._link.address}"
        self._follow_state(self._topic)
        self._follow_presence(f"{self._topic}/availability")
        self._follow_presence(f"{base}/bridge/state")

    def _state_in(self, message: Message) -> bool | None:
        return self._state_from(message.field("state"))

    def _ask(self) -> None:
        self._connection.publish(f"{self._topic}/get", json.dumps({"state": ""}))

    def _command(self, on: bool, off_after_s: float | None) -> None:
        timer = {"on_time": math.ceil(off_after_s)} if off_after_s else {}
        command = {"state": "ON" if on else "OFF", **timer}
        self._connection.publish(f"{self._topic}/set", json.dumps(command))
        if timer:
            self._ask()  # A timed ON is not echoed as a plain one is.
