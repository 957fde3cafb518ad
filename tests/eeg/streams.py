"""Real LSL streams on loopback, each with a name of its own."""

import queue
import uuid
from contextlib import contextmanager

from domobci.eeg import lsl
from domobci.eeg.source import REPLAY_MARK, EegSource


def unique_name():
    return f"test-{uuid.uuid4().hex[:8]}"


def eeg_outlet(
    name, *, count=2, rate_hz=256, source_id=None, kind="float32", is_replay=False, **described
):
    """`described` may give `labels`, `types` and `units`."""
    source_id = unique_name() if source_id is None else source_id
    pylsl = lsl.library()
    info = pylsl.StreamInfo(name, "EEG", count, rate_hz, kind, source_id)
    for what, values in described.items():
        getattr(info, f"set_channel_{what}")(values)
    if is_replay:
        info.desc().append_child_value(REPLAY_MARK, "1")
    return pylsl.StreamOutlet(info)


class Heard(queue.Queue):
    def next(self, kind, matching=lambda event: True):
        for _ in range(10_000):
            event = self.get(timeout=30)
            if isinstance(event, kind) and matching(event):
                return event
        raise AssertionError(f"no such {kind.__name__} came")


@contextmanager
def reading(headset, *, may_guess=True, **memory):
    heard = Heard()
    source = EegSource(heard.put)
    source.want(headset, may_guess=may_guess, **memory)
    source.start()
    try:
        yield heard
    finally:
        source.stop()
