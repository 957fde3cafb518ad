"""When an appliance must go off, kept so that neither a crash nor a clock change loses it."""

import asyncio
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

from domobci.home.fields import FORMAT_VERSION, Version
from domobci.schema import Schema
from domobci.store.documents import Documents

_CHECKPOINT_S = 60
_CLOCK_CHANGE_S = 2


def steady_time() -> float:
    """Seconds that nobody can set. On Linux they also pass while the computer sleeps."""
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    return time.monotonic()


@dataclass(frozen=True)
class Clocks:
    wall: Callable[[], float]
    steady: Callable[[], float]


@dataclass(frozen=True)
class Marks:
    """Moments on the steady clock."""

    on_since: float | None = None
    """The start of the maximum on-time."""
    off_at: float | None = None
    """The end of the resident's timer."""


class StoredTimer(Schema):
    version: Version = FORMAT_VERSION
    wall: float
    steady: float
    on_since: float | None
    off_at: float | None


class Timer:
    """One appliance's. It runs on the steady clock; the wall clock only bridges a restart."""

    def __init__(self, appliance_id: str, store: Documents[StoredTimer], clocks: Clocks) -> None:
        self.marks = Marks()
        self._id = appliance_id
        self._store = store
        self._clocks = clocks
        self._stored: StoredTimer | None = None
        self._writing = asyncio.Lock()

    def restore(self, stored: StoredTimer) -> None:
        now = self._clocks.steady()
        by_wall, by_steady = self._clocks.wall() - stored.wall, now - stored.steady
        # Where the clocks disagree, the one that switches off sooner is believed. If both have
        # gone back, nothing says how long we were away.
        away_s = 24 * 3600 if max(by_wall, by_steady) < 0 else max(by_wall, by_steady)
        shift = by_steady - away_s
        self.marks = Marks(
            None if stored.on_since is None else stored.on_since + shift,
            None if stored.off_at is None else stored.off_at + shift,
        )
        self._stored = stored

    async def set(self, marks: Marks) -> None:
        """Takes effect only if it can be stored."""
        async with self._writing:
            await self._write(marks)
            self.marks = marks

    async def keep(self) -> None:
        """Stores `marks` if they have changed, or the clock has, or it has been a while."""
        async with self._writing:
            if self._is_stale():
                await self._write(self.marks)

    def _is_stale(self) -> bool:
        stored = self._stored
        if stored is None:
            return self.marks != Marks()
        by_wall = self._clocks.wall() - stored.wall
        by_steady = self._clocks.steady() - stored.steady
        return (
            self.marks != Marks(stored.on_since, stored.off_at)
            or by_steady > _CHECKPOINT_S
            or abs(by_wall - by_steady) > _CLOCK_CHANGE_S
        )

    async def _write(self, marks: Marks) -> None:
        if marks == Marks():
            await asyncio.to_thread(self._store.delete, self._id)
            self._stored = None
            return
        stored = StoredTimer(
            wall=self._clocks.wall(),
            steady=self._clocks.steady(),
            on_since=marks.on_since,
            off_at=marks.off_at,
        )
        await asyncio.to_thread(self._store.put, self._id, stored)
        self._stored = stored
