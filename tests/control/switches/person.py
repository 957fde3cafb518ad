"""Made-up rhythms on top of the rig's EEG. They show the wiring, and nothing about accuracy."""

import asyncio
from dataclasses import replace

import numpy as np

from domobci.control.switches.calibration import SwitchCalibration
from domobci.control.switches.store import Uses
from domobci.demo.brain import HEADSET
from domobci.eeg.source import Chunk
from tests.control.rig import RESIDENT

_CUES = {"Close your eyes": "closed", "← Left hand": "left", "Right hand →": "right"}
_RHYTHM_ON = {"closed": [5, 6, 7], "left": [4], "right": [2]}


class Person:
    def __init__(self, rig, *, has_motor_electrodes=False):
        self.doing = None
        self.follows_cues = True
        self.flat_channels = []
        self.told = []
        """The beeps and the switch's actions that went to the screen."""
        self._rig = rig
        self._receive = rig.room.feed.receive
        rig.room.feed.receive = self._add_rhythm
        if has_motor_electrodes:
            channels = ("Fz", "Cz", "C3", "Pz", "C4", *HEADSET.channels[5:])
            self._receive(replace(HEADSET, channels=channels))
        put = rig.screen.outbox.put_nowait

        def overhear(message):
            if message["type"] in ("beep", "switch"):
                self.told.append(message.get("name") or message["action"])
            put(message)

        rig.screen.outbox.put_nowait = overhear

    async def calibrate(self, kind="eyes"):
        rig, store = self._rig, self._rig.room.controller.switches
        calibration = SwitchCalibration(rig.parts, store, RESIDENT, kind)
        await rig.room.controller.supervise(RESIDENT, calibration)
        await rig.until(lambda: calibration.is_over, 900)
        return store.of(RESIDENT).latest[kind]

    async def start(self, state="awake", *, input="eeg", **uses):
        rig = self._rig
        await rig.change_resident(input=input)
        resident = rig.parts.residents.get(RESIDENT)
        rig.room.controller.switches.save_uses(RESIDENT, resident, Uses(**uses))
        await rig.start(state)
        self.told.clear()
        await asyncio.sleep(5)

    async def do(self, what, seconds):
        self.doing = what
        await asyncio.sleep(seconds)
        self.doing = None

    async def press(self):
        """Closes the eyes until the beep."""
        already, self.doing = self.told.count("open"), "closed"
        await self._rig.until(lambda: self.told.count("open") > already, 10)
        await self.do("closed", 0.4)
        await asyncio.sleep(5)

    def _add_rhythm(self, event):
        if isinstance(event, Chunk):
            message = self._rig.view.message
            cued = _CUES.get(message.text) if message and self.follows_cues else None
            rhythm_uv = 20 * np.sin(2 * np.pi * 10.5 * event.times_s)[:, None]
            event.eeg_uv[:, _RHYTHM_ON.get(self.doing or cued, [])] += rhythm_uv
            event.eeg_uv[:, self.flat_channels] = 0
        self._receive(event)
