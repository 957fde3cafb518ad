import asyncio
import io
import threading

import pytest

from domobci.drivers import threaded
from domobci.drivers.base import DriverConfig
from tests.doubles.waiting import until
from tests.drivers.common import fails


class SlowDevice(threaded.ThreadedDriver):
    _place = "the device"

    def __init__(self):
        super().__init__(DriverConfig(kind="slow"))
        self.awake = threading.Event()

    def _open(self):
        self.awake.wait()
        return io.BytesIO()

    def _probe(self, handle):
        pass

    async def run(self, work):
        return await self._do(lambda _: work(), 30)


@pytest.fixture
async def device():
    slow = SlowDevice()
    yield slow
    slow.awake.set()
    await slow.close()


async def test_work_is_dropped_if_the_device_wakes_too_late(device, monkeypatch):
    done = []
    with monkeypatch.context() as patch:
        patch.setattr(threaded, "_OPEN_WAIT_S", 0.02)
        for _ in range(2):
            with fails("unreachable", "does not answer"):
                await device.run(lambda: done.append("late"))
    device.awake.set()
    await until(lambda: not device._turn.locked())
    await device.run(lambda: done.append("now"))
    assert done == ["now"]


async def test_work_does_not_queue_behind_a_long_job_even_a_cancelled_one(device, monkeypatch):
    monkeypatch.setattr(threaded, "TURN_WAIT_S", 0.02)
    device.awake.set()
    done, finish = [], threading.Event()
    learning = asyncio.create_task(device.run(lambda: done.append("long") or finish.wait()))
    await until(lambda: done)
    learning.cancel()
    with fails("busy"):
        await device.run(lambda: done.append("late"))
    finish.set()
    await until(lambda: not device._turn.locked())
    assert done == ["long"]
