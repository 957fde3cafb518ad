"""The ways in which a headset misbehaves, as changes to the packets that it sends."""

from dataclasses import dataclass, field, replace

import numpy as np


@dataclass(frozen=True)
class Packet:
    sent_s: float
    samples: np.ndarray
    stamps_s: np.ndarray


@dataclass(frozen=True)
class Signal:
    """What the electrodes saw. Faults that happen once do so at `fault_s`."""

    eeg_uv: np.ndarray
    rate_hz: float
    start_s: float
    fault_s: float
    packet_size: int = 16

    def packets(self, size=None, speed=1.0):
        """`speed` is the amplifier's true rate over its nominal one."""
        size = size or self.packet_size
        places = np.arange(0, len(self.eeg_uv) - 1, 1 / speed)
        known = np.arange(len(self.eeg_uv))
        samples = np.column_stack([np.interp(places, known, one) for one in self.eeg_uv.T])
        times_s = self.start_s + places / self.rate_hz
        rows = [slice(start, start + size) for start in range(0, len(places) - size, size)]
        return [Packet(times_s[row][-1], samples[row], times_s[row]) for row in rows]

    @property
    def rng(self):
        return np.random.default_rng(0)


def bursts(signal, size=48):
    """Each burst is up to 40 ms late, and all its samples are stamped as it arrives."""
    packets = signal.packets(size)
    sent_s = [p.sent_s for p in packets] + signal.rng.exponential(0.01, len(packets)).clip(0, 0.04)
    return [
        Packet(at_s, packet.samples, at_s + 1e-6 * np.arange(size))
        for packet, at_s in zip(packets, sent_s, strict=True)
    ]


def counted(signal, packets):
    """Stamped from a count of the samples, which hides both drift and loss."""
    stamps_s = signal.start_s + np.arange(len(packets) * signal.packet_size) / signal.rate_hz
    return [
        replace(p, stamps_s=s)
        for p, s in zip(packets, stamps_s.reshape(len(packets), -1), strict=True)
    ]


def shifted(signal, by_s, *, from_s=-np.inf, until_s=np.inf):
    return [
        replace(p, stamps_s=p.stamps_s + by_s * ((p.stamps_s >= from_s) & (p.stamps_s < until_s)))
        for p in signal.packets()
    ]


def thinned(signal, packets, share):
    """Loses that share of the packets, evenly enough for a short recording to show it."""
    lost = signal.rng.permutation(np.arange(4, len(packets)))[: round(share * len(packets))]
    return [packet for number, packet in enumerate(packets) if number not in lost]


def single_samples_lost(signal, share):
    rng, packets = signal.rng, signal.packets()
    kept = [rng.random(signal.packet_size) >= share for _ in packets]
    pairs = zip(packets, kept, strict=True)
    return [Packet(p.sent_s, p.samples[k], p.stamps_s[k]) for p, k in pairs if k.any()]


def changed(signal, change):
    return [replace(packet, samples=change(packet.samples)) for packet in signal.packets()]


def with_nan(signal):
    """Single values, and now and then a whole sample."""
    rng = signal.rng

    def spoil(samples):
        is_lost = (rng.random(samples.shape) < 0.01) | (rng.random((len(samples), 1)) < 0.005)
        return np.where(is_lost, np.nan, samples)

    return changed(signal, spoil)


def with_other_sensors(signal):
    rng = signal.rng
    return changed(signal, lambda eeg: np.hstack([rng.normal(0, 1e4, (len(eeg), 2)), eeg]))


def silent(signal, for_s):
    return [p for p in signal.packets() if not 0 <= p.sent_s - signal.fault_s < for_s]


@dataclass(frozen=True)
class Fault:
    packets: object
    cause: str | None = None
    """A pattern for what an abandoned trial must name. None if the fault must change nothing."""
    described: dict = field(default_factory=dict)
    off_for_s: float = 0
    """The stream is closed for this long."""
    has_neighbour: bool = False


GONE = "was lost|was not found"
NO_DESCRIPTION = {"labels": None, "types": None, "units": None}
FAULTS = {
    "clean": Fault(Signal.packets),
    "bursts": Fault(bursts),
    "rate 0.5% fast": Fault(lambda s: s.packets(speed=1.005)),
    "rate 0.5% slow, stamped by count": Fault(lambda s: counted(s, s.packets(speed=0.995))),
    "another origin": Fault(lambda s: shifted(s, 1.7e9)),
    # By the time between two flashes, which would make a neighbouring flash look attended.
    "a step back": Fault(lambda s: shifted(s, -0.22, from_s=s.fault_s)),
    "2% lost": Fault(lambda s: single_samples_lost(s, 0.02)),
    "2% of bursts lost": Fault(lambda s: thinned(s, bursts(s, 16), 0.02)),
    "45% lost": Fault(lambda s: thinned(s, s.packets(16), 0.45), "loses too many samples"),
    "NaN": Fault(with_nan),
    "DC offset": Fault(lambda s: changed(s, lambda eeg: eeg + 400_000)),
    "no labels, and volts with no unit": Fault(
        lambda s: changed(s, lambda eeg: eeg * 1e-6), described=NO_DESCRIPTION
    ),
    "other sensors": Fault(with_other_sensors, described={"extra": ["Counter", "AccX"]}),
    "silence": Fault(lambda s: silent(s, 4), "sends nothing"),
    "restart": Fault(lambda s: silent(s, 3), GONE, off_for_s=3),
    "off, beside a neighbour's": Fault(
        lambda s: silent(s, np.inf), GONE, off_for_s=np.inf, has_neighbour=True
    ),
}
