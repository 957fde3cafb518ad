import random

import pytest

from domobci.ir.learning import LearningError, caution, learn
from domobci.ir.press import Press
from domobci.ir.protocols import encode
from domobci.ir.recognise import alike
from tests.ir.test_protocols import as_received


@pytest.fixture
def heard():
    chance = random.Random(1)
    return lambda press: as_received(press, chance)


def unknown(*frames):
    """Frames of a protocol that is in no table."""
    durations_us = []
    for bits in frames:
        pairs = (us for bit in bits for us in (700, 2100 if bit == "1" else 700))
        durations_us += (6000, 3000, *pairs, 700, 30_000)
    return Press(38_000, tuple(durations_us[:-1]))


A, TOGGLED_A, B = "0011010011100", "0111010011100", "0011001110101"


@pytest.mark.parametrize(
    "code",
    [("NEC1", 4, None, 8), ("NEC2", 4, None, 8), ("Sony12", 1, None, 21), ("RC6", 0, None, 1)],
)
def test_a_known_protocol_gives_its_exact_signal(heard, code):
    signal = encode(*code)
    learnt = learn(heard(signal.press()), heard(signal.press(toggled=True, repeats=4)))
    assert learnt == signal
    assert caution(learnt) is None


def test_a_known_layout_at_another_speed_or_carrier_keeps_its_own():
    press = encode("NEC1", 4, None, 8).press()
    slow = Press(38_000, tuple(round(us * 1.15) for us in press.durations_us))
    assert learn(slow, slow).press().durations_us == slow.durations_us
    high = Press(56_000, press.durations_us)
    assert learn(high, high).press().carrier_hz == 56_000


def test_noise_is_rounded_and_a_long_hold_is_cut(heard):
    signal = learn(heard(unknown(*[A] * 12)), heard(unknown(*[A] * 9)))
    durations_us = signal.press().durations_us
    assert alike(durations_us, unknown(A, A, A).durations_us)
    assert len(set(durations_us)) == 6
    assert signal.toggled is None


def test_every_frame_of_a_long_message_is_kept(heard):
    signal = learn(heard(unknown(A, B)), heard(unknown(A, B)))
    assert alike(signal.press().durations_us, unknown(A, B).durations_us)


def test_a_toggle_is_found_in_an_unknown_protocol(heard):
    signal = learn(heard(unknown(A)), heard(unknown(TOGGLED_A)))
    assert alike(signal.press().durations_us, unknown(A).durations_us)
    assert alike(signal.press(toggled=True).durations_us, unknown(TOGGLED_A).durations_us)
    assert "taken for a toggle" in caution(signal)


NEC = encode("NEC1", 4, None, 8).press()
GLITCHED = Press(
    38_000, (*unknown(A).durations_us[:8], 200, 100, 400, *unknown(A).durations_us[9:])
)


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        (
            encode("RC5", 0, None, 2).press(),
            encode("RC5", 0, None, 3).press(),
            "RC5 0 2, then RC5 0 3",
        ),
        (NEC, unknown(A), "then something else"),
        (unknown(A), unknown(B), "disagree"),
        (unknown(A, A), unknown(A, B), "disagree"),
        (unknown(A), unknown(A[:9]), "disagree"),
        (unknown(A), GLITCHED, "disagree"),
        (NEC, Press(38_000, (9000, 2250, 560, 96_000, 9000, 2250, 560)), "too little"),
        (NEC, Press(38_000, (100,) * 10_001), "too much"),
    ],
)
def test_refusals(heard, first, second, message):
    with pytest.raises(LearningError, match=message):
        learn(first, second)
