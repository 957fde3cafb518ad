"""Plays real EEG in real time over LSL, with every fault at once, each into rooms of its own.

It prints what each room did as JSON. It is a program because its many streams need a range of
ports to themselves, and liblsl reads that setting only once.
"""

import asyncio
import json
import sys
import tempfile
import time
from contextlib import AsyncExitStack
from pathlib import Path
from unittest import mock

import numpy as np

from domobci.control.controller import Start
from domobci.control.residents import Resident
from domobci.control.room import open_room
from domobci.control.screen_messages import Condition, FlashShown, PlanDone, Pong
from domobci.control.settings import Settings
from domobci.control.waiting import cancel
from domobci.decoding.training import train
from domobci.drivers.base import Driver, DriverConfig, Emitter
from domobci.drivers.registry import driver_kinds
from domobci.eeg import lsl
from domobci.eeg.formats import read_recording
from domobci.eeg.markers import PRESENTER_STREAM, Flash, MarkerOutlet, TrialEnd, TrialStart
from domobci.home.appliances import Appliance
from domobci.menus.schema import MenuTree
from tests.eeg.faults import FAULTS, Signal
from tests.eeg.streams import eeg_outlet

TRIALS = (7, 8, 4, 9)
COMMANDS = ("power", "volume_up", "volume_down", "channel_up", "channel_down", "mute", "digit_1")
PRESENTERS = ("screen", "markers")

_FLASHES = 42
_TRIAL_S = 11.5
_LEAD_S = 5.0


class Show:
    """The start of each of a few trials, joined into one unbroken recording."""

    def __init__(self, recording):
        self.recording, self.start_s = recording, np.inf
        rate_hz, pieces, self._trials = recording.rate_hz, [], []
        for number, trial in enumerate(TRIALS):
            flashes = np.flatnonzero(recording.trials == trial)[:_FLASHES]
            first = recording.onsets[flashes[0]] - round(rate_hz)
            piece = recording.eeg_uv[first : first + round(_TRIAL_S * rate_hz)]
            pieces.append(piece - piece[0] + pieces[-1][-1] if pieces else piece)
            onsets_s = _LEAD_S + number * _TRIAL_S + (recording.onsets[flashes] - first) / rate_hz
            cells = recording.lit[flashes].argmax(axis=1).tolist()
            self._trials.append(list(zip(onsets_s.tolist(), cells, strict=True)))
        self.eeg_uv = np.concatenate([pieces[0][round(_LEAD_S * rate_hz) : 0 : -1], *pieces])

    @property
    def trials(self):
        return [[(self.start_s + at_s, cell) for at_s, cell in one] for one in self._trials]

    def trial_at(self, time_s):
        return int(np.clip((time_s - self.start_s - _LEAD_S - 1) // _TRIAL_S, 0, len(TRIALS) - 1))

    def next_turns(self, *_, **__):
        """Stands in for the random plan: the EEG answers only to the order that was recorded."""
        coming = [one for one in self.trials if one[0][0] > lsl.now()]
        return [frozenset([cell]) for _, cell in coming[0]] if coming else []

    def onsets_of(self, turns):
        plans = [one for one in self.trials if [[cell] for _, cell in one] == turns]
        return [at_s for at_s, _ in plans[0]] if plans else []


class FaultyHeadset:
    def __init__(self, name, fault, recording):
        self._name, self._fault, self._recording = name, fault, recording
        self._outlet, self._neighbours = self._open(f"{name} id"), None

    def schedule(self, signal):
        """When to do what."""
        fault = self._fault
        steps = [(packet.sent_s, self._push, packet) for packet in fault.packets(signal)]
        if fault.off_for_s:
            steps.append((signal.fault_s, self._switch, False))
        if 0 < fault.off_for_s < np.inf:
            steps.append((signal.fault_s + fault.off_for_s, self._switch, True))
        if fault.has_neighbour:
            # The neighbour attends throughout, so reading them would show as selections.
            self._neighbours = self._open(f"{self._name} next door")
            steps += [(packet.sent_s, self._push_next_door, packet) for packet in signal.packets()]
        return steps

    def _open(self, source_id):
        labels = [*self._fault.described.get("extra", []), *self._recording.channels]
        described = {"labels": labels, "types": "EEG", "units": "microvolts"}
        described = {k: v for k, v in described.items() if self._fault.described.get(k, True)}
        return eeg_outlet(self._name, count=len(labels), source_id=source_id, **described)

    def _switch(self, on):
        self._outlet = self._open(f"{self._name} id") if on else None

    def _push(self, packet):
        self._outlet.push_chunk(packet.samples.astype(np.float32), packet.stamps_s.tolist())

    def _push_next_door(self, packet):
        self._neighbours.push_chunk(packet.samples.astype(np.float32), packet.stamps_s.tolist())


class NullEmitter(Driver[DriverConfig], Emitter):
    config_model = DriverConfig

    async def check(self):
        pass

    async def send(self, press):
        pass


async def furnish(room, model, cells=None):
    """Gives it a TV, and a resident called "a" whose menu is one row of seven cells."""
    cells = cells or [{"label": c, "send": {"appliance": "tv", "command": c}} for c in COMMANDS]
    await room.home.save_driver("emitter", {"kind": "null"})
    tv = {"name": "TV", "profile": "tv", "ir": {"emitter": "emitter", "remote": "demo-tv"}}
    await room.home.save_appliance("tv", Appliance.model_validate(tv))
    menu = {"title": "Row", "rows": 1, "columns": 7, "cells": cells}
    room.parts.menus.save("row", MenuTree.model_validate({"menus": {"main": menu}}))
    flashing = {"pause_s": 0.5, "gap_ms": 200}
    resident = Resident(name="A", menu="row", flashing=flashing, empty_trials_to_sleep=20)
    await room.save_resident("a", resident)
    room.parts.calibrations.add_model("a", model)


async def be_screen(screens, show):
    async def flash(plan):
        for turn, onset_s in enumerate(show.onsets_of(plan["turns"])):
            await asyncio.sleep(onset_s - lsl.now())
            shown = FlashShown(type="flash", trial=plan["trial"], turn=turn, onset_ms=onset_s * 1e3)
            screens.receive(screen, shown)
        screens.receive(screen, PlanDone(type="done", trial=plan["trial"]))

    async def answer_pings():
        while True:
            screens.receive(screen, Pong(type="pong", sent_s=lsl.now(), now_ms=lsl.now() * 1e3))
            await asyncio.sleep(0.5 if screen.clock.is_ready else 0)

    with screens.connect("screen", is_paired=True, may_present=True) as screen:
        screens.receive(screen, Condition(type="condition", visible=True, audio="ok"))
        async with asyncio.TaskGroup() as tasks:
            flashing = None
            tasks.create_task(answer_pings())
            while message := await screen.outbox.get():
                if message["type"] == "plan" and message["turns"]:
                    flashing = tasks.create_task(flash(message))
                elif message["type"] == "halt" and flashing:
                    flashing.cancel()


def watch(room, show):
    """For each trial, the commands that it led to and the causes for which it was abandoned."""
    trials = [{"commands": [], "causes": []} for _ in TRIALS]

    def note(event):
        trial = trials[show.trial_at(lsl.now())]
        if event.kind == "command":
            trial["commands"].append(event.data["action"]["command"])
        elif event.kind in ("trial_abandoned", "outage"):
            trial["causes"].append(event.data["cause"])

    room.parts.events.observers.append(note)
    return trials


def play(show, headsets, markers):
    start_s, steps = lsl.now() + 3, []
    fault_s = start_s + _LEAD_S + _TRIAL_S + 1.6
    for headset in headsets:
        steps += headset.schedule(Signal(show.eeg_uv, show.recording.rate_hz, start_s, fault_s))
    show.start_s = start_s
    for flashes in show.trials:
        timed = [(at_s, Flash(cells=[cell])) for at_s, cell in flashes]
        timed = [(timed[0][0], TrialStart(shape=(1, 7))), *timed, (timed[-1][0], TrialEnd())]
        steps += [(one[0], lambda one: markers.push(one[1], one[0]), one) for one in timed]
    for at_s, act, argument in sorted(steps, key=lambda step: step[0]):
        if (wait_s := at_s - lsl.now()) > 0:
            time.sleep(wait_s)
        act(argument)


async def run(folder, model, show):
    markers = MarkerOutlet(PRESENTER_STREAM)
    headsets = [FaultyHeadset(name, fault, show.recording) for name, fault in FAULTS.items()]
    results, rooms = {presenter: {} for presenter in PRESENTERS}, []
    async with AsyncExitStack() as stack:
        running = []
        stack.push_async_callback(lambda: asyncio.gather(*(one.aclose() for one in running)))
        for presenter, name in [(presenter, name) for presenter in PRESENTERS for name in FAULTS]:
            running.append(own := AsyncExitStack())
            rooms.append(room := own.enter_context(open_room(folder / str(len(rooms)))))
            room.save_settings(Settings(headset=name))
            await own.enter_async_context(room.running())
            await furnish(room, model)
            own.push_async_callback(
                cancel, asyncio.create_task(be_screen(room.parts.screens, show))
            )
            await room.controller.start(Start(resident="a", presenter=presenter))
            results[presenter][name] = watch(room, show)
        await asyncio.sleep(2)
        while not all(room.feed.headset for room in rooms):
            await asyncio.sleep(0.1)
        await asyncio.to_thread(play, show, headsets, markers)
        return json.dumps(results)


if __name__ == "__main__":
    training, played = (read_recording(Path(name)) for name in sys.argv[1:])
    the_show = Show(played)
    # Each room is a process of its own in life. Here their threads must not keep each other waiting.
    sys.setswitchinterval(0.001)
    with (
        tempfile.TemporaryDirectory() as scratch,
        mock.patch.dict(driver_kinds(), null=NullEmitter),
        mock.patch("domobci.control.flasher.plan_trial", the_show.next_turns),
    ):
        print(asyncio.run(run(Path(scratch), train([training]), the_show)))
