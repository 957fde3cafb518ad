"""The two ways in which protocols turn bits into marks and spaces, and back."""

from collections.abc import Sequence
from dataclasses import dataclass

from domobci.ir.signal import join_levels

Pair = tuple[int, int]


@dataclass(frozen=True)
class PulseFraming:
    """Each bit is a mark and a space, and their lengths tell its value."""

    header_us: tuple[int, ...]
    zero_us: Pair
    one_us: Pair
    closing_mark: bool = True
    divider: tuple[int, Pair] | None = None
    """A pair that carries no bit, and how many bits come before it."""

    @property
    def longest_space_us(self) -> int:
        return max(*self.header_us[1:], self.zero_us[1], self.one_us[1])

    def frame(self, bits: Sequence[int]) -> list[int]:
        pairs = [self.one_us if bit else self.zero_us for bit in bits]
        if self.divider:
            pairs.insert(*self.divider)
        durations_us = [*self.header_us, *(us for pair in pairs for us in pair)]
        return [*durations_us, self.zero_us[0]] if self.closing_mark else durations_us[:-1]

    def read(self, frame_us: Sequence[int], count: int) -> list[int] | None:
        """The nearest `count` bits, or None if the frame has another length."""
        body_us = list(frame_us[len(self.header_us) :])
        if self.divider:
            del body_us[2 * self.divider[0] : 2 * self.divider[0] + 2]
        if len(body_us) != 2 * count + (1 if self.closing_mark else -1):
            return None
        telling = 0 if self.zero_us[1] == self.one_us[1] else 1
        threshold_us = (self.zero_us[telling] + self.one_us[telling]) / 2
        return [int(us > threshold_us) for us in body_us[telling::2][:count]]


@dataclass(frozen=True)
class BiphaseFraming:
    """Each bit is two halves, one lit, and their order tells its value."""

    header_us: tuple[int, ...]
    half_us: int
    one_starts_lit: bool
    wide_bit: int | None = None
    """The index of a bit whose halves are twice as long."""

    @property
    def longest_space_us(self) -> int:
        return 3 * self.half_us

    def frame(self, bits: Sequence[int]) -> list[int]:
        levels_us = [-us if index % 2 else us for index, us in enumerate(self.header_us)]
        for index, bit in enumerate(bits):
            half_us = self.half_us * self._width(index)
            first_us = half_us if bit == self.one_starts_lit else -half_us
            levels_us += (first_us, -first_us)
        durations_us = join_levels(levels_us)
        return durations_us if len(durations_us) % 2 else durations_us[:-1]

    def read(self, frame_us: Sequence[int], count: int) -> list[int] | None:
        """The nearest `count` bits, or None if the frame has another length."""
        # Every frame opens with a 1, whose first half cannot be seen if it is dark.
        lit = [] if self.one_starts_lit else [False]
        for index, us in enumerate(frame_us[len(self.header_us) :]):
            lit += [index % 2 == 0] * min(round(us / self.half_us), 4)
        starts = [0]
        for index in range(count):
            starts.append(starts[-1] + 2 * self._width(index))
        if starts.pop() - len(lit) not in (0, 1):
            return None
        return [int(lit[start] == self.one_starts_lit) for start in starts]

    def _width(self, index: int) -> int:
        return 2 if index == self.wide_bit else 1
