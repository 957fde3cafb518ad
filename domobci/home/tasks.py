"""Work that goes on for as long as the home is open."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress

_logger = logging.getLogger(__name__)


class Repeating:
    """Calls `step` again after the seconds that it returns, or sooner when woken."""

    def __init__(self, step: Callable[[], Awaitable[float]]) -> None:
        self._step = step
        self._woken = asyncio.Event()
        self._task: asyncio.Task[None] | None = None

    def start(self) -> None:
        self._task = asyncio.create_task(self._run())

    def wake(self) -> None:
        self._woken.set()

    async def stop(self) -> None:
        task, self._task = self._task, None
        if task:
            task.cancel()
            await asyncio.wait([task])

    async def _run(self) -> None:
        while self._task:
            self._woken.clear()
            try:
                wait_s = await self._step()
            except Exception:
                # If this task died, a heater's timer would die with it.
                _logger.exception("Background work failed, and will be tried again")
                wait_s = 5
            with suppress(TimeoutError):
                async with asyncio.timeout(wait_s):
                    await self._woken.wait()
