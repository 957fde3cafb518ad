from contextlib import contextmanager

import pytest

from domobci.drivers.base import DriverError
from domobci.ir.press import Press

_BITS = [int(bit) for bit in f"{0x20DF10EF:032b}"]
NEC_FRAME = (9024, 4512, *[us for bit in _BITS for us in (564, 1692 if bit else 564)], 564)
NEC_REPEAT = (9024, 2256, 564)
NEC = Press(38_400, NEC_FRAME, gap_us=1000)
NEC_HELD = Press(38_400, (*NEC_FRAME, 39_756, *NEC_REPEAT, 96_156, *NEC_REPEAT), gap_us=1000)


@contextmanager
def fails(reason, words=None):
    with pytest.raises(DriverError, match=words) as caught:
        yield
    assert caught.value.reason == reason
