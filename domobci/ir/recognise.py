"""Tells the protocol and numbers of raw timings."""

from collections.abc import Iterator, Sequence
from itertools import cycle

from domobci.ir.press import Press
from domobci.ir.protocol import Protocol
from domobci.ir.protocols import PROTOCOLS
from domobci.ir.signal import Code

# Receivers stretch marks at the cost of spaces, by up to some eight carrier periods.
_SLACK_US = 210
_TOLERANCE = 0.25
_SHORTEST_GAP_US = 3_500
# A later row of the table wins only if it fits better than noise could explain.
_MARGIN = 0.025


def recognise(press: Press) -> Code | None:
    """The code that explains every frame of the press, whatever its toggle state and gaps."""
    fits = [fit for protocol in PROTOCOLS if (fit := _fit(protocol, press))]
    least = min((misfit for misfit, _ in fits), default=0)
    return next((code for misfit, code in fits if misfit <= least + _MARGIN), None)


def split_frames(durations_us: Sequence[int], gap_us: float) -> Iterator[Sequence[int]]:
    """The stretches between spaces of `gap_us` or more."""
    start = 0
    for index in range(1, len(durations_us), 2):
        if durations_us[index] >= gap_us:
            yield durations_us[start:index]
            start = index + 1
    if start < len(durations_us):
        yield durations_us[start:]


def alike(heard_us: Sequence[int], expected_us: Sequence[int]) -> bool:
    """Whether two frames differ by no more than a receiver's distortion."""
    return len(heard_us) == len(expected_us) and all(
        abs(heard - expected) <= max(_SLACK_US, _TOLERANCE * expected)
        for heard, expected in zip(heard_us, expected_us, strict=True)
    )


def _fit(protocol: Protocol, press: Press) -> tuple[float, Code] | None:
    gap_us = max(_SHORTEST_GAP_US, 1.4 * protocol.first.framing.longest_space_us)
    frames = split_frames(press.durations_us, gap_us)
    first_us = next(frames, ())
    numbers = protocol.first.read(first_us)
    if numbers is None:
        return None
    expected_us = protocol.first.encode(numbers)[:-1]
    if not alike(first_us, expected_us):
        return None
    repeats = [frame.encode(numbers)[:-1] for frame in protocol.repeat or (protocol.first,)]
    later = list(frames)
    for index, (heard_us, repeat_us) in enumerate(zip(later, cycle(repeats)), start=1):
        # A capture may stop in the middle of its last frame.
        is_cut = index == len(later) and len(heard_us) < len(repeat_us)
        if not alike(heard_us, repeat_us[: len(heard_us)] if is_cut else repeat_us):
            return None
    misfit = abs(sum(first_us) / sum(expected_us) - 1)
    if press.carrier_hz:
        misfit += abs(press.carrier_hz / protocol.carrier_hz - 1)
    return misfit, protocol.code(numbers)
