"""Work that runs for as long as the room does. What dies is started again, and never silently."""

import asyncio
import logging
from collections import Counter
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import asynccontextmanager

from domobci.control.events import Events
from domobci.control.waiting import Clock
from domobci.home.tasks import TASK_FAULT
from domobci.store.history import Event

Run = Callable[[], Awaitable[None]]

_logger = logging.getLogger(__name__)

_RESTART_S = 5.0
_SHOWN_IN_HEALTH_S = 600.0


class Background:
    def __init__(self, events: Events, clock: Clock, runs: Mapping[str, Run]) -> None:
        self.restarts: Counter[str] = Counter()
        self._events = events
        self._clock = clock
        self._runs = dict(runs)
        self._tasks: list[asyncio.Task[None]] | None = None
        self._faults: dict[str, tuple[float, str]] = {}
        events.observers.append(self._on_event)

    def add(self, name: str, run: Run) -> None:
        """`run` must never return. It can be added before the room runs, or while it does."""
        self._runs[name] = run
        if self._tasks is not None:
            self._tasks.append(asyncio.create_task(self._keep_alive(name, run), name=name))

    def problems(self) -> dict[str, str]:
        """Why each task that died in the last ten minutes did."""
        since_s = self._clock() - _SHOWN_IN_HEALTH_S
        return {name: cause for name, (at_s, cause) in self._faults.items() if at_s > since_s}

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        tasks: list[asyncio.Task[None]] = []
        self._tasks = tasks
        try:
            for name, run in list(self._runs.items()):
                self.add(name, run)
            yield
        finally:
            self._tasks = None
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)

    async def _keep_alive(self, name: str, run: Run) -> None:
        while self._tasks is not None:
            try:
                await run()
                raise RuntimeError("it ended by itself")
            except (Exception, asyncio.CancelledError) as error:
                # A task is also cancelled when something that it waits for is.
                if self._tasks is None or _is_told_to_stop():
                    raise
                cause = str(error) or type(error).__name__
                if self.problems().get(name) != cause:
                    _logger.error("the task '%s' died", name, exc_info=error)
                self._report(name, cause)
            await asyncio.sleep(_RESTART_S)

    def _on_event(self, event: Event) -> None:
        """The tasks of appliances, drivers and calls for help restart themselves, and say so."""
        if event.kind == TASK_FAULT:
            self._report(event.data["task"], event.data["cause"])

    def _report(self, name: str, cause: str) -> None:
        if self.problems().get(name) != cause:
            self._events.alert(f"DomoBCI hit a fault in '{name}' and keeps trying: {cause}")
        self._faults[name] = (self._clock(), cause)
        self.restarts[name] += 1


def _is_told_to_stop() -> bool:
    task = asyncio.current_task()
    return bool(task and task.cancelling())
