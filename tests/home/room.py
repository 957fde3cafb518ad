"""A home with a virtual IR Toy, clocks that a test can move, and on request a real broker."""

import asyncio
import time
from contextlib import ExitStack

import pytest

from domobci.demo.virtual_irtoy import VirtualIrToy
from domobci.demo.virtual_plug import VirtualPlug
from domobci.home.actions import SendCommand
from domobci.home.appliances import Appliance
from domobci.home.home import Home
from domobci.home.timers import steady_time
from domobci.ir.catalog import Catalog
from domobci.store.database import Database
from tests.doubles.mosquitto import Mosquitto, Spy
from tests.doubles.waiting import until


class Room:
    def __init__(self, folder):
        self.folder = folder
        self.catalog = Catalog(folder / "ir_codes")
        self.database = Database(folder / "home.db")
        self.events = []
        self.presses = []
        self.switched = []
        self.wall_ahead_s = self.steady_ahead_s = 0
        self.devices = ExitStack()

    async def __aenter__(self):
        self.toy = self.devices.enter_context(VirtualIrToy(self.presses.append))
        await self.start()
        await self.home.save_driver("ir", {"kind": "irtoy", "port": self.toy.port})
        return self

    async def __aexit__(self, *_):
        await self.home.close()
        self.devices.close()
        self.database.close()

    async def start(self):
        self.home = Home(
            self.database,
            self.catalog,
            on_event=lambda *event: self.events.append(event),
            wall_clock=lambda: time.time() + self.wall_ahead_s,
            steady_clock=lambda: steady_time() + self.steady_ahead_s,
        )
        await self.home.start()

    def let_pass(self, minutes):
        self.wall_ahead_s += minutes * 60
        self.steady_ahead_s += minutes * 60

    async def add(self, profile, *, keys=None, remote=None, **fields):
        """An infrared appliance, with its profile's name for an id."""
        remote = remote or f"demo-{profile.replace('_', '-')}"
        link = {"emitter": "ir", "remote": remote, "keys": keys or {}, "digit_pause_s": 0}
        fields = {"name": profile.title(), "profile": profile, "ir": link, **fields}
        await self.home.save_appliance(profile, Appliance.model_validate(fields))

    async def add_broker(self):
        self.mosquitto = self.devices.enter_context(Mosquitto(self.folder))
        self.spy = self.devices.enter_context(Spy(self.mosquitto.port))
        await self.home.save_driver("broker", {"kind": "mqtt", "port": self.mosquitto.port})

    async def add_plugged(self, profile, **fields):
        await self.add_broker()
        plug = VirtualPlug(self.mosquitto.port, "socket", self.switched.append)
        self.plug = self.devices.enter_context(plug)
        await until(lambda: self.spy.texts("tele/socket/LWT"))
        await self.add(profile, plug={"driver": "broker", "address": "socket"}, **fields)
        await until(lambda: self.state(profile).on is False)

    async def send(self, appliance, command):
        return await self.home.perform(SendCommand(appliance=appliance, command=command))

    def risky(self, appliance, command):
        return self.home.needs_confirming(SendCommand(appliance=appliance, command=command))

    def state(self, appliance):
        return self.home.states()[appliance]

    def minutes_left(self, appliance):
        return round((self.state(appliance).timer_ends_at - time.time() - self.wall_ahead_s) / 60)

    def told(self, kind):
        return [data for name, data in self.events if name == kind]

    def keys(self, remote):
        """The presses so far, by the name of the key whose timings they have."""
        signals = self.catalog.remote(remote).keys.items()
        timings = [
            (name, pytest.approx(signal.press(toggled=toggled).durations_us, abs=11))
            for name, signal in signals
            for toggled in (False, True)
        ]
        return [
            next(name for name, expected in timings if press.durations_us == expected)
            for press in self.presses
        ]

    async def settle(self):
        """Gives the background work several turns, before asserting that it did nothing."""
        await asyncio.sleep(0.15)
