"""Tells systemd that the service is ready, and goes on telling it that the event loop turns."""

import asyncio
import os
import socket
from contextlib import suppress

_USUAL_BEAT_S = 10.0


async def reassure_systemd() -> None:
    """Runs on the event loop on purpose: if that hangs, the beats stop and systemd restarts us."""
    address = os.environ.get("NOTIFY_SOCKET")
    if not address:
        return
    limit_us = os.environ.get("WATCHDOG_USEC", "")
    beat_s = int(limit_us) / 3e6 if limit_us.isdecimal() and int(limit_us) else _USUAL_BEAT_S
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sender:
        sender.setblocking(False)
        message = b"READY=1"
        while True:
            with suppress(OSError):
                sender.sendto(message, f"\0{address[1:]}" if address[0] == "@" else address)
                message = b"WATCHDOG=1"
            await asyncio.sleep(beat_s)
