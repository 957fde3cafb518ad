"""How far a long computation has come."""

from collections.abc import Callable

OnProgress = Callable[[float], object]
"""Takes the share of the whole work that was done since its last call."""


def unwatched(share: float) -> None:
    """For a caller that shows no progress."""


def part_of(on_progress: OnProgress, n_parts: float) -> OnProgress:
    """For one of `n_parts` equal parts of the work."""
    return lambda share: on_progress(share / n_parts)
