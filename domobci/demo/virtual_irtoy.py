"""The USB IR Toy's firmware on a pseudo-terminal. It sends nothing unless spoken to correctly."""

import os
import select
import struct
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Self

from domobci.errors import DomoError
from domobci.ir.press import Press

_COUNT_US = 64 / 3
_ROOM = 62
_END = 0xFFFF
_HANDSHAKE, _REPORT_COUNT, _REPORT_DONE = 0x26, 0x24, 0x25
_RESET, _TRANSMIT, _SET_CARRIER = 0x00, 0x03, 0x06
_DIVIDER_38_KHZ = 78


class VirtualIrToy:
    """`on_press` is called on another thread, before the sender is told that the send is done."""

    def __init__(self, on_press: Callable[[Press], None]) -> None:
        self.port = ""
        self.faults: list[str] = []
        """Each way in which the protocol was broken."""
        self._on_press = on_press
        self._sampling = False
        self._options: set[int] = set()
        self._divider = _DIVIDER_38_KHZ
        self._arguments: list[int] | None = None
        self._payload: bytes | None = None

    def __enter__(self) -> Self:
        try:
            import tty
        except ImportError:
            raise DomoError("the virtual IR Toy needs Linux or macOS") from None
        self._ours, self._theirs = os.openpty()
        tty.setraw(self._theirs)
        # The terminal's own name will go to somebody's shell next, and a saved driver would
        # write into it. This one is gone when we are.
        self._folder = tempfile.TemporaryDirectory(prefix="domobci-")
        link = Path(self._folder.name, "irtoy")
        link.symlink_to(os.ttyname(self._theirs))
        self.port = str(link)
        self._stop_read, self._stop_write = os.pipe()
        self._thread = threading.Thread(target=self._run, name="virtual-irtoy", daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._folder.cleanup()
        os.close(self._stop_write)
        self._thread.join()
        for descriptor in (self._ours, self._theirs, self._stop_read):
            os.close(descriptor)

    def receive(self, press: Press) -> None:
        """As if a remote were pressed in front of it."""
        if self._sampling and self._payload is None:
            counts = [round(duration / _COUNT_US) for duration in press.durations_us]
            self._reply(struct.pack(f">{len(counts) + 1}H", *counts, _END))

    def _run(self) -> None:
        while self._stop_read not in select.select([self._ours, self._stop_read], [], [])[0]:
            packet = os.read(self._ours, 4096)
            if self._payload is None:
                self._take_commands(packet)
            else:
                self._take_chunk(self._payload, packet)

    def _reply(self, data: bytes) -> None:
        os.write(self._ours, data)

    def _take_commands(self, packet: bytes) -> None:
        for position, byte in enumerate(packet):
            if self._arguments is not None:
                self._arguments.append(byte)
                if len(self._arguments) == 2:
                    self._divider, self._arguments = self._arguments[0], None
            elif not self._sampling:
                self._take_main_command(chr(byte).lower())
            elif byte == _RESET:
                self._sampling = False
            elif byte == _SET_CARRIER:
                self._arguments = []
            elif byte in (_HANDSHAKE, _REPORT_COUNT, _REPORT_DONE):
                self._options.add(byte)
            elif byte == _TRANSMIT:
                self._begin_send(early=packet[position + 1 :])
                return

    def _take_main_command(self, command: str) -> None:
        if command == "v":
            self._reply(b"V222")
        elif command == "s":
            self._sampling, self._options, self._divider = True, set(), _DIVIDER_38_KHZ
            self._reply(b"S01")

    def _begin_send(self, early: bytes) -> None:
        if len(self._options) < 3:
            self._fail("a send began without the handshake and both reports")
        elif early:
            self._fail("data came before the first handshake")
        else:
            self._payload = b""
            self._reply(bytes([_ROOM]))

    def _take_chunk(self, earlier: bytes, chunk: bytes) -> None:
        payload = self._payload = earlier + chunk
        counts = [count for (count,) in struct.iter_unpack(">H", payload[: len(payload) // 2 * 2])]
        if len(chunk) > _ROOM:
            self._fail(f"a chunk of {len(chunk)} bytes overran the buffer")
        elif _END not in counts:
            self._reply(bytes([_ROOM]))
        elif counts.index(_END) != len(payload) / 2 - 1:
            self._fail("data came after the end mark")
        elif len(counts) % 2 or 0 in counts:
            self._fail("the signal does not end in a mark, or has a count of 0")
        else:
            self._payload = None
            durations_us = tuple(round(count * _COUNT_US) for count in counts[:-1])
            self._on_press(Press(round(3e6 / (self._divider + 1)), durations_us))
            self._reply(bytes([_ROOM]) + b"t" + struct.pack(">H", len(payload)) + b"C")

    def _fail(self, fault: str) -> None:
        self.faults.append(fault)
        self._payload, self._sampling = None, False
        self._reply(b"F")
