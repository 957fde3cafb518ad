"""The virtual IR Toy is only worth testing against if it refuses what the real one would."""

import pytest
import serial

from domobci.demo.virtual_irtoy import VirtualIrToy
from domobci.ir.press import Press

TRANSMIT = b"\x26\x24\x25\x03"


def converse(*packets):
    presses = []
    with VirtualIrToy(presses.append) as toy, serial.Serial(toy.port, timeout=30) as port:
        port.write(b"s")
        assert port.read(3) == b"S01"
        for packet in packets:
            port.write(packet)
            port.read(1)
    return presses, toy.faults


def test_a_correct_send():
    presses, faults = converse(b"\x06\x4a\x00" + TRANSMIT, b"\x00\x03\x00\x06\x00\x03\xff\xff")
    assert (presses, faults) == ([Press(40_000, (64, 128, 64))], [])


@pytest.mark.parametrize(
    ("packets", "words"),
    [
        ([b"\x03"], "without the handshake"),
        ([TRANSMIT + b"\x00\x03\xff\xff"], "before the first handshake"),
        ([TRANSMIT, b"\x00\x03" * 31 + b"\xff\xff"], "overran"),
        ([TRANSMIT, b"\x00\x03\x00\x03\xff\xff"], "does not end in a mark"),
        ([TRANSMIT, b"\x00\x03\xff\xff\x00"], "after the end mark"),
    ],
)
def test_a_broken_handshake_sends_nothing(packets, words):
    presses, (fault,) = converse(*packets)
    assert presses == []
    assert words in fault
