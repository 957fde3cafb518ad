"""The packets that Broadlink hubs learn and send."""

from domobci.ir.formats.numbers import check_count
from domobci.ir.signal import DEFAULT_CARRIER_HZ, SignalError, Waveform, with_gap

_TICK_US = 1e6 / 32_768
_INFRARED = 0x26
_RADIO = {0xB2: "433 MHz", 0xD7: "315 MHz"}
_END_OF_CAPTURE = 0x0D05


def to_waveform(packet: bytes) -> Waveform:
    if len(packet) < 4:
        raise SignalError("the Broadlink packet is cut short")
    if packet[0] in _RADIO:
        raise SignalError(f"a {_RADIO[packet[0]]} radio code, not infrared")
    if packet[0] != _INFRARED:
        raise SignalError(f"not an infrared packet (type {packet[0]:#04x}); probably radio")
    end = 4 + int.from_bytes(packet[2:4], "little")
    ticks, place = [], 4
    while place < end:
        size = 3 if packet[place : place + 1] == b"\0" else 1
        if place + size > len(packet):
            raise SignalError("the Broadlink packet is cut short")
        ticks.append(int.from_bytes(packet[place : place + size], "big"))
        place += size
    check_count(ticks)
    if len(ticks) % 2 and ticks[-1] == _END_OF_CAPTURE:
        ticks.pop()  # It is silence, even where it falls in the place of a mark.
    durations_us = with_gap([round(count * _TICK_US) for count in ticks])
    repeats = packet[1]
    return Waveform(DEFAULT_CARRIER_HZ, durations_us, durations_us if repeats else (), repeats)
