"""A day of use with a fault every five minutes, on virtual time. Is memory flat after an hour?

    python -m benchmarks.soak_day [--hours 24]

The whole room runs, with simulated EEG through the live repairs, but without LSL and the web
server. It fails if memory grows, or if an appliance gets a command that nobody chose.
"""

import argparse
import asyncio
import gc
import itertools
import json
import logging
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import numpy as np
import psutil
from threadpoolctl import threadpool_limits

from domobci.demo.brain import HEADSET
from domobci.eeg.repair import Repair
from domobci.eeg.source import Chunk, NoSignal, SourceEvent
from domobci.store.history import Event
from tests.control.rig import Rig
from tests.control.virtual_time import run_on_virtual_time

FAULT_EVERY_S, FAULT_S = 300, 75
WISH_EVERY_S, PATIENCE_S = 420, 180
MAX_GROWTH_MB, MAX_GROWTH_OBJECTS = 5, 2000

Packet = tuple[np.ndarray, np.ndarray]
_rng = np.random.default_rng(0)


def _losing(share: float) -> Callable[[np.ndarray, np.ndarray], Packet]:
    return lambda eeg, stamps: (eeg[(kept := _rng.random(len(eeg)) >= share)], stamps[kept])


EEG_FAULTS: list[Callable[[np.ndarray, np.ndarray], Packet]] = [
    lambda eeg, stamps: (eeg, np.full_like(stamps, stamps[-1])),
    lambda eeg, stamps: (eeg, stamps - 0.19),
    lambda eeg, stamps: (eeg, stamps + 1.7e9),
    _losing(0.02),
    _losing(0.45),
    _losing(1),
    lambda eeg, stamps: (np.where(_rng.random(eeg.shape) < 0.02, np.nan, eeg), stamps),
    lambda eeg, stamps: (eeg + 400_000, stamps),
    lambda eeg, stamps: (eeg * (np.arange(eeg.shape[1]) != 3).astype(np.float32), stamps),
]
N_FAULTS = len(EEG_FAULTS) + 3


class Day:
    def __init__(self, rig: Rig) -> None:
        self.counts: Counter[str] = Counter()
        self._rig = rig
        self._spoil: Callable[[np.ndarray, np.ndarray], Packet] | None = None
        self._repair = Repair(HEADSET.rate_hz, len(HEADSET.channels))
        self._has_wish = self._is_faulty = False
        self._deliver, rig.room.feed.receive = rig.room.feed.receive, self._receive
        rig.parts.events.observers.append(self._note)

    async def go_wrong(self) -> None:
        faults = [lambda spoil=spoil: self._spoil_eeg(spoil) for spoil in EEG_FAULTS]
        faults += [self._restart_headset, self._close_screen, self._unplug_emitter]
        for fault in itertools.cycle(faults):
            await asyncio.sleep(FAULT_EVERY_S - FAULT_S)
            # Each time a panel opens, reads nothing, and closes.
            with self._rig.parts.events.listen():
                self._is_faulty = True
                await fault()
                self._is_faulty = False
            self.counts["faults"] += 1
            for call in list(self._rig.parts.help_desk.open_calls):
                self._rig.parts.help_desk.acknowledge(call.id, "caregiver")
                self.counts["calls"] += 1
            self._rig.said.clear()

    async def live(self) -> None:
        """The resident wakes the screen now and then to turn the TV up."""
        rig = self._rig
        while True:
            self._has_wish, give_up_s = True, rig.now() + PATIENCE_S
            self.counts["wishes"] += 1
            while self._has_wish and rig.now() < give_up_s:
                wanted = (one for one in ("Volume up", "TV", "Wake", "Back") if one in rig.labels)
                rig.gaze = next(wanted, None)
                await asyncio.sleep(0.4)
            self._has_wish, rig.gaze = False, None
            await asyncio.sleep(give_up_s - PATIENCE_S + WISH_EVERY_S - rig.now())

    def _receive(self, event: SourceEvent) -> None:
        if not isinstance(event, Chunk):
            self._deliver(event)
            return
        eeg_uv, stamps_s = (self._spoil or (lambda *packet: packet))(event.eeg_uv, event.times_s)
        for chunk in self._repair.push(eeg_uv, stamps_s, self._rig.now()) if len(eeg_uv) else []:
            self._deliver(chunk)

    def _note(self, event: Event) -> None:
        if event.kind == "command":
            is_wanted = self._has_wish and event.data["action"].get("command") == "volume_up"
            self.counts["wanted_commands" if is_wanted else "unwanted_commands"] += 1
            if not is_wanted:
                fault = self.counts["faults"] % N_FAULTS if self._is_faulty else None
                facts = {"fault": fault, "looking_at": self._rig.gaze, "at_s": self._rig.now()}
                print(json.dumps({"unwanted": event.data["action"], **facts}), flush=True)
            self._has_wish &= not is_wanted
        elif event.kind in ("selection", "trial_abandoned", "outage"):
            self.counts[event.kind] += 1

    async def _spoil_eeg(self, spoil: Callable[[np.ndarray, np.ndarray], Packet]) -> None:
        self._spoil = spoil
        await asyncio.sleep(FAULT_S)
        self._spoil = None

    async def _restart_headset(self) -> None:
        self._deliver(NoSignal("the stream was lost"))
        await self._spoil_eeg(_losing(1))
        self._repair = Repair(HEADSET.rate_hz, len(HEADSET.channels))
        self._deliver(HEADSET)

    async def _close_screen(self) -> None:
        await self._rig.disconnect_screen()
        await asyncio.sleep(FAULT_S)
        await self._rig.connect_screen()

    async def _unplug_emitter(self) -> None:
        self._rig.emitter_works = False
        await asyncio.sleep(FAULT_S)
        self._rig.emitter_works = True


def _memory() -> dict[str, float]:
    gc.collect()
    resident_mb = round(psutil.Process().memory_info().rss / 1e6, 1)
    return {"memory_mb": resident_mb, "objects": len(gc.get_objects())}


async def soak(folder: Path, hours: int) -> bool:
    readings = []
    async with Rig(folder) as rig, asyncio.TaskGroup() as group:
        day = Day(rig)
        await rig.start("asleep")
        tasks = [group.create_task(day.go_wrong()), group.create_task(day.live())]
        for hour in range(1, hours + 1):
            await asyncio.sleep(3600)
            readings.append(_memory())
            print(json.dumps({"hour": hour, **readings[-1], **day.counts}), flush=True)
        for task in tasks:
            task.cancel()
    growth = {key: max(one[key] for one in readings) - first for key, first in readings[0].items()}
    print(json.dumps({"growth_after_first_hour": {k: round(v, 1) for k, v in growth.items()}}))
    is_flat = growth["memory_mb"] < MAX_GROWTH_MB and growth["objects"] < MAX_GROWTH_OBJECTS
    return is_flat and day.counts["wanted_commands"] > 0 and not day.counts["unwanted_commands"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--hours", type=int, default=24)
    logging.basicConfig(level=logging.ERROR)
    with tempfile.TemporaryDirectory() as scratch, threadpool_limits(1):
        sys.exit(not run_on_virtual_time(soak(Path(scratch), max(2, parser.parse_args().hours))))
