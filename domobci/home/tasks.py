"""Work that goes on for as long as the home is open."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

Emit = Callable[[str, dict[str, Any]], None]
TASK_FAULT = "task_fault"

_logger = logging.getLogger(__name__)


class Repeating:
    """Calls `step` again after the seconds that it returns, or sooner when woken.

    When it raises, `emit` gets a `TASK_FAULT` event with this `name`.
    """

    def __init__(self, name: str, step: Callable[[], Awaitable[float]], emit: Emit) -> None:
        self._name = name
        self._step = step
        self._emit = emit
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
            except Exception as error:
                # If this task died, a heater's timer would die with it.
                _logger.exception("the task '%s' failed, and will be tried again", self._name)
                cause = str(error) or type(error).__name__
                self._emit(TASK_FAULT, {"task": self._name, "cause": cause})
                wait_s = 5
            with suppress(TimeoutError):
                async with asyncio.timeout(wait_s):
                    await self._woken.wait()
