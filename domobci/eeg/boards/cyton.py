"""The OpenBCI Cyton, through its USB dongle."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np
import serial

from domobci.eeg.boards.publisher import BoardError, Samples

_BAUD = 115_200
_RESET, _START, _STOP, _END_OF_REPLY = b"v", b"b", b"s", b"$$$"
_RESET_S = 5.0
_READ_S = 0.05

_PACKET_BYTES, _CHANNELS = 33, 8
_HEADER, _FOOTERS = 0xA0, range(0xC0, 0xC7)
_MICROVOLTS_PER_COUNT = 4.5e6 / 24 / (2**23 - 1)
# The counter wraps in a second, so it cannot measure a longer loss. The timestamps show that.
_MAX_COUNTED_LOSS = 64


class Packets:
    """Finds samples in the byte stream, however it is split and whatever is missing from it.

    A packet has no checksum. It is believed when the next begins right after it and its counter
    follows the one before or leads to the one after.
    """

    def __init__(self) -> None:
        self._pending = b""
        self._counter: int | None = None

    def push(self, data: bytes) -> Samples:
        pending, place = self._pending + data, 0
        rows: list[list[float]] = []
        while place + _PACKET_BYTES + 2 <= len(pending):
            header, counter, *body = pending[place : place + _PACKET_BYTES + 2]
            footer, next_header, next_counter = body[-3:]
            n_lost = 0 if self._counter is None else (counter - self._counter - 1) % 256
            is_framed = header == next_header == _HEADER and footer in _FOOTERS
            follows = self._counter is not None and n_lost == 0
            if not is_framed or not (follows or next_counter == (counter + 1) % 256):
                place += 1
                continue
            if n_lost <= _MAX_COUNTED_LOSS:
                rows += [[np.nan] * _CHANNELS] * n_lost
            starts = range(0, 3 * _CHANNELS, 3)
            rows.append([int.from_bytes(body[at : at + 3], signed=True) for at in starts])
            self._counter = counter
            place += _PACKET_BYTES
        self._pending = pending[place:]
        return np.asarray(np.reshape(rows, (-1, _CHANNELS)) * _MICROVOLTS_PER_COUNT, np.float32)


class Cyton:
    rate_hz = 250.0
    channels = tuple(f"E{number}" for number in range(1, _CHANNELS + 1))

    def __init__(self, port: str) -> None:
        self._port = port

    @contextmanager
    def streaming(self) -> Iterator[Iterator[Samples]]:
        try:
            with serial.Serial(
                self._port, _BAUD, timeout=_READ_S, write_timeout=1, exclusive=True
            ) as line:
                _reset(line)
                line.write(_START)
                try:
                    yield _samples(line)
                finally:
                    with suppress(OSError):
                        line.write(_STOP)
        except OSError as error:
            raise BoardError(f"{self._port}: {error.strerror or error}") from error


def _reset(line: serial.Serial) -> None:
    """Puts the gain back to 24, which the scale assumes."""
    line.write(_STOP + _RESET)
    reply, deadline_s = b"", time.monotonic() + _RESET_S
    while not (_END_OF_REPLY in reply and (b"OpenBCI" in reply or b"Failure" in reply)):
        if time.monotonic() > deadline_s:
            raise BoardError(f"no Cyton answers on {line.port}")
        reply += line.read(line.in_waiting or 1)
    if b"OpenBCI" not in reply:
        raise BoardError("the dongle cannot reach the board; set its switch to PC")
    # With one, every other packet holds channels 9 to 16.
    if b"daisy" in reply.lower():
        raise BoardError("a Daisy is attached; use `domobci headset brainflow cyton_daisy`")


def _samples(line: serial.Serial) -> Iterator[Samples]:
    packets = Packets()
    while True:
        # Whatever is waiting is read too, so that the last sample is the newest there is.
        data = line.read(4 * _PACKET_BYTES)
        yield packets.push(data + line.read(line.in_waiting))
