"""What an emitter sends or receives."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Press:
    """One whole key press, with the gaps between its frames."""

    carrier_hz: int
    """0 for an unmodulated signal."""
    durations_us: tuple[int, ...]
    """Marks and spaces in turn, beginning and ending with a mark."""
    gap_us: int = 40_000
    """The silence that must follow before another press."""
