import asyncio
import time


async def until(condition, timeout_s=30):
    """The limit only ends a test that has already failed."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        await asyncio.sleep(0.005)
    return value
