import itertools
import os
import select
import threading
from contextlib import contextmanager

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domobci.eeg.boards.brainflow_board import BrainFlowBoard
from domobci.eeg.boards.cyton import Cyton, Packets
from domobci.eeg.boards.publisher import BoardError, publish
from domobci.eeg.source import Chunk, Headset
from domobci.errors import DomoError
from tests.doubles.serial_device import SerialDevice
from tests.eeg.streams import reading, unique_name
from tests.service import wait_until

UV_PER_COUNT = 0.02235174
BANNER = b"OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n$$$"


def packet(number, footer=0xC0):
    """The first channel counts, and the rest look like the marks at a packet's ends."""
    counts = [number, -(2**23), 0x00A0C0, *[-0x3F5F40] * 5]
    samples = b"".join(count.to_bytes(3, signed=True) for count in counts)
    return bytes([0xA0, number % 256]) + samples + bytes(6) + bytes([footer])


def numbers(eeg_uv):
    return [None if np.isnan(uv) else round(uv / UV_PER_COUNT) for uv in eeg_uv[:, 0].tolist()]


def faulty_stream():
    packets = [packet(number, 0xC0 + number % 7) for number in range(300)]
    packets[20:23] = [b""] * 3
    packets[50] = packets[50][:10] + packets[50][15:]
    packets[80] = packets[80][:-1] + b"\x55"
    packets[110] = b"\xa0\x07" + packets[110][2:]
    packets[255:257] = [b""] * 2
    lost = {20, 21, 22, 50, 80, 110, 255, 256}
    return b"\xc0\xa0noise" + b"".join(packets), [None if n in lost else n for n in range(299)]


class FakeCyton(SerialDevice):
    banner = BANNER

    def pieces(self):
        return (b"".join(map(packet, range(n, n + 3))) for n in itertools.count(1, 3))

    def _run(self):
        os.set_blocking(self._ours, False)
        sending = iter(())
        while not self._stop.is_set():
            if select.select([self._ours], [], [], 0.012)[0]:
                commands = os.read(self._ours, 99)
                self.received += commands
                sending = self.pieces() if commands.endswith(b"b") else iter(())
                os.write(self._ours, self.banner * (b"v" in commands))
            if select.select([], [self._ours], [], 0)[1]:
                os.write(self._ours, next(sending, b""))


@contextmanager
def publishing(board, labels=None):
    stop, name, said = threading.Event(), unique_name(), []
    options = {"name": name, "labels": labels, "stop": stop, "report": said.append}
    thread = threading.Thread(target=publish, args=[board], kwargs=options)
    thread.start()
    try:
        with reading(name) as heard:
            yield heard, said
    finally:
        stop.set()
        thread.join()


@given(st.lists(st.integers(0, 10_000), max_size=30))
def test_packets_are_found_however_the_stream_is_split(cuts):
    data, expected = faulty_stream()
    packets, bounds = Packets(), [0, *sorted(cuts), len(data)]
    eeg_uv = np.concatenate([packets.push(data[a:b]) for a, b in itertools.pairwise(bounds)])
    assert numbers(eeg_uv) == expected
    assert eeg_uv[0, 1] == pytest.approx(-187_500)


def test_split_lost_and_corrupt_packets_on_a_pseudo_terminal(tmp_path):
    data, expected = faulty_stream()
    device, found = FakeCyton(tmp_path / "dongle"), []
    device.pieces = lambda: (data[at : at + 250] for at in range(0, len(data), 250))
    with device:
        with Cyton(device.port).streaming() as blocks:
            wait_until(lambda: found.extend(numbers(next(blocks))) or len(found) >= len(expected))
        wait_until(lambda: device.received == b"svbs")
    assert found == expected


@pytest.mark.parametrize(
    ("banner", "message"),
    [(b"Failure: Communications timeout$$$", "cannot reach"), (b"On Daisy " + BANNER, "Daisy")],
)
def test_a_board_that_is_off_or_has_a_daisy_is_refused(tmp_path, banner, message):
    with FakeCyton(tmp_path / "dongle") as device, pytest.raises(BoardError, match=message):
        device.banner = banner
        Cyton(device.port).streaming().__enter__()


def test_the_service_reads_the_same_stream_again_after_an_unplug(tmp_path):
    labels = ["O1", "-", "O2", *"-----"]
    with FakeCyton(tmp_path / "dongle") as device:
        with publishing(Cyton(device.port), labels) as (heard, said):
            headset = heard.next(Headset)
            assert (headset.rate_hz, headset.channels) == (250, ("O1", "O2"))
            assert heard.next(Chunk).eeg_uv[-1, 1] == pytest.approx(0xA0C0 * UV_PER_COUNT)
            device.unplug()
            wait_until(lambda: said[-1].startswith("No signal"))
            device.pieces = lambda: (packet(-256 + n % 256) for n in itertools.count())
            device.plug_in()
            heard.next(Chunk, lambda chunk: chunk.eeg_uv[-1, 0] < 0)
        assert said[-1] == said[0] == f"Streaming as '{headset.name}'."


def test_brainflows_synthetic_board_reaches_the_service():
    with publishing(BrainFlowBoard("synthetic", {})) as (heard, _):
        headset = heard.next(Headset)
        assert (headset.rate_hz, headset.channels[:3]) == (250, ("Fz", "C3", "Cz"))
        assert heard.next(Chunk, lambda chunk: chunk.eeg_uv.std() > 1).eeg_uv.shape[1] == 16


def test_wrong_names_and_labels_are_refused_before_anything_is_opened(tmp_path):
    with pytest.raises(DomoError, match="no EEG board 'toaster'"):
        BrainFlowBoard("toaster", {})
    with pytest.raises(DomoError, match="8 channels, but 1 labels"):
        publish(Cyton(str(tmp_path)), name="x", labels=["Cz"], stop=None, report=print)
