"""Real LSL streams on loopback, each with a name of its own."""

import queue
import uuid
from contextlib import contextmanager

from domobci.eeg import lsl
from domobci.eeg.source import EegSource


def unique_name():
    return f"test-{uuid.uuid4().hex[:8]}"


def eeg_outlet(name, *, count=2, rate_hz=256, source_id="", kind="float32", **described):
    """`described` may give `labels`, `types` and `units`."""
    pylsl = lsl.library()
    info = pylsl.StreamInfo(name, "EEG", count, rate_hz, kind, source_id or unique_name())
    for what, values in described.items():
        getattr(info, f"set_channel_{what}")(values)
    return pylsl.StreamOutlet(info)


class Heard(queue.Queue):
    def next(self, kind, matching=lambda event: True):
        for _ in range(10_000):
            event = self.get(timeout=30)
            if isinstance(event, kind) and matching(event):
                return event
        raise AssertionError(f"no such {kind.__name__} came")


@contextmanager
def reading(headset, *, may_guess=True):
    heard = Heard()
    source = EegSource(heard.put)
    source.want(headset, may_guess=may_guess)
    source.start()
    try:
        yield heard
    finally:
        source.stop()
