"""An event loop on which waiting takes no time."""

import asyncio
import selectors


class _SkippingSelector(selectors.SelectSelector):
    now_s = 1000.0

    def select(self, timeout=None):
        if timeout is None:
            return super().select(None)
        # The floor keeps a wait that is lost in rounding from standing still for ever.
        self.now_s += max(timeout, 1e-7) if timeout else 0
        return super().select(0)


class VirtualTimeLoop(asyncio.SelectorEventLoop):
    """Work that is meant for a thread runs at once instead, so time cannot pass it by."""

    def __init__(self):
        self._skipping = _SkippingSelector()
        super().__init__(self._skipping)

    def time(self):
        return self._skipping.now_s

    def run_in_executor(self, executor, function, *arguments):
        future = self.create_future()
        try:
            future.set_result(function(*arguments))
        except Exception as error:  # noqa: BLE001 - handed to whoever awaits it
            future.set_exception(error)
        return future


def run_on_virtual_time(coroutine):
    with asyncio.Runner(loop_factory=VirtualTimeLoop) as runner:
        return runner.run(coroutine)
