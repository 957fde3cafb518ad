import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domobci.ir.press import Press
from domobci.ir.protocols import PROTOCOLS, encode
from domobci.ir.recognise import recognise, split_frames
from domobci.ir.signal import Code, SignalError


def low_first(*fields):
    return "".join(f"{value:0{width}b}"[::-1] for value, width in fields)


def octets(text):
    return low_first(*((byte, 8) for byte in bytes.fromhex(text)))


def pulses(header, zero, one, bits):
    return [*header, *(us for bit in bits for us in (one if bit == "1" else zero)), zero[0]]


def halves(durations_us, half_us):
    return "".join("#_"[index % 2] * (us // half_us) for index, us in enumerate(durations_us))


NEC = ((9024, 4512), (564, 564), (564, 1692))
NECX = ((4512, 4512), *NEC[1:])
KASEIKYO = ((3456, 1728), (432, 432), (432, 1296))
SHARP = ((), (264, 792), (264, 1848))
RCA = ((3680, 3680), (460, 920), (460, 1840))
BITS_42 = low_first((110, 8), (3, 5), (145, 8), (28, 5), (9, 8), (246, 8))


@pytest.mark.parametrize(
    ("code", "carrier_hz", "framing", "bits"),
    [
        (("NEC1", 4, None, 8), 38_400, NEC, f"{0x20DF10EF:032b}"),
        (("nec", 4, 7, 8), 38_400, NEC, octets("04 07 08 F7")),
        (("NEC2", 4, None, 8), 38_400, NEC, octets("04 FB 08 F7")),
        (("NEC1-y1", 122, None, 3), 38_400, NEC, octets("7A 85 03 7C")),
        (("NEC1-y2", 122, None, 3), 38_400, NEC, octets("7A 85 03 FD")),
        (("NEC1-y3", 122, None, 3), 38_400, NEC, octets("7A 85 03 7D")),
        (("NEC1-f16", 1, 2, 0x0403), 38_400, NEC, octets("01 02 03 04")),
        (("Pioneer", 163, None, 1), 40_000, NEC, octets("A3 5C 01 FE")),
        (
            ("Pioneer-500", 163, None, 1),
            40_000,
            ((8500, 4225), (500, 500), (500, 1500)),
            octets("A3 5C 01 FE"),
        ),
        (("NECx2", 7, 7, 2), 38_400, NECX, f"{0xE0E040BF:032b}"),
        (("NECx1", 7, None, 2), 38_400, NECX, octets("07 F8 02 FD")),
        (("Aiwa", 110, 3, 9), 38_100, ((8800, 4400), (550, 550), (550, 1650)), BITS_42),
        (("NEC42", 110, 3, 9), 38_400, NEC, BITS_42),
        (("NEC42ext", 5, None, 9), 38_400, NEC, low_first((5, 26), (9, 16))),
        (("Panasonic", 128, 0, 61), 37_000, KASEIKYO, octets("02 20 80 00 3D BD")),
        (("Kaseikyo", 0x2002, 8, 0x3D0), 37_000, KASEIKYO, octets("02 20 80 00 3D BD")),
        (("Denon-K", 4, 1, 0x123), 37_000, KASEIKYO, octets("54 32 40 31 12 63")),
        (("JVC", 3, None, 23), 37_900, ((8432, 4216), (527, 527), (527, 1581)), octets("03 17")),
        (("Sharp", 1, None, 22), 38_000, SHARP, low_first((1, 5), (22, 8), (1, 2))),
        (("Denon", 8, None, 92), 38_000, SHARP, low_first((8, 5), (92, 8), (0, 2))),
        (("RCA", 15, None, 42), 58_000, RCA, f"{0xF2A0D5:024b}"),
        (("RCA-38", 15, None, 42), 38_700, RCA, f"{0xF2A0D5:024b}"),
        (("Mitsubishi", 71, None, 2), 32_600, ((), (300, 900), (300, 2100)), octets("47 02")),
        (("RECS80", 5, None, 48), 38_000, ((), (158, 4898), (158, 7426)), "10101110000"),
    ],
)
def test_first_frame(code, carrier_hz, framing, bits):
    waveform = encode(*code).waveform
    assert waveform.carrier_hz == carrier_hz
    assert list(waveform.intro_us[:-1]) == pulses(*framing, bits)


def test_proton_has_a_pause_between_its_bytes():
    symbols = ((500, 500), (500, 1500))
    device, function = (
        pulses((8000, 4000), *symbols, octets("14")),
        pulses((), *symbols, octets("81")),
    )
    assert list(encode("Proton", 20, None, 129).press().durations_us) == [*device, 4000, *function]


@pytest.mark.parametrize(
    ("code", "bits"),
    [
        (("Sony12", 1, None, 21), f"{0xA90:012b}"),
        (("Sony15", 151, None, 21), low_first((21, 7), (151, 8))),
        (("Sony20", 26, 73, 21), low_first((21, 7), (26, 5), (73, 8))),
    ],
)
def test_sony_sends_three_frames_45_ms_apart(code, bits):
    press = encode(*code).press()
    frame = [2400, *(us for bit in bits for us in (600, 1200 if bit == "1" else 600))]
    assert [*press.durations_us, press.gap_us] == [*frame, 45_000 - sum(frame)] * 3


@pytest.mark.parametrize(
    ("function", "toggled", "bits"),
    [(12, False, "11000101001100"), (12, True, "11100101001100"), (76, False, "10000101001100")],
)
def test_rc5(function, toggled, bits):
    press = encode("RC5", 5, None, function).press(toggled=toggled)
    expected = "".join("_#" if bit == "1" else "#_" for bit in bits).strip("_")
    assert halves(press.durations_us, 889) == expected
    assert sum(press.durations_us) + press.gap_us == 114_000


@pytest.mark.parametrize(
    ("code", "toggled", "mode", "wide", "bits"),
    [
        (("RC6", 4, None, 12), False, "1000", "__##", f"{0x040C:016b}"),
        (("RC6", 4, None, 12), True, "1000", "##__", f"{0x040C:016b}"),
        (("MCE", 4, 15, 12), False, "1110", "__##", f"{0x800F040C:032b}"),
        (("MCE", 4, 15, 12), True, "1110", "__##", f"{0x800F840C:032b}"),
    ],
)
def test_rc6(code, toggled, mode, wide, bits):
    def lit(text):
        return "".join("#_" if bit == "1" else "_#" for bit in text)

    press = encode(*code).press(toggled=toggled)
    assert halves(press.durations_us, 444) == f"######__{lit(mode)}{wide}{lit(bits)}".rstrip("_")


@pytest.mark.parametrize(
    ("code", "repeat_us"),
    [
        (("NEC1", 4, None, 8), [9024, 2256, 564, 96_156]),
        (("NECx1", 6, 6, 8), [4512, 4512, 564, 1692, 564, 96_156]),
        (("NECx1", 7, 7, 8), [4512, 4512, 564, 564, 564, 97_284]),
        (("Aiwa", 110, 0, 8), [8800, 4400, 550, 90_750]),
        (("JVC", 0, None, 0), [527] * 33 + [46_420 - 33 * 527]),
    ],
)
def test_short_repeat_frames(code, repeat_us):
    assert list(encode(*code).waveform.repeat_us) == repeat_us


def test_sharp_sends_normal_inverted_normal_however_few_repeats_are_asked():
    press = encode("Sharp", 1, None, 22).press(repeats=0)
    first, second, third = split_frames(press.durations_us, 10_000)
    assert first == third
    assert list(second) == pulses(*SHARP, low_first((1, 5), (233, 8), (2, 2)))
    assert sum(press.durations_us) + press.gap_us == 3 * 67_000


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (("Sony12", 32, None, 1), "device 32 does not fit Sony12"),
        (("NEC1", 1, None, -2), "function -2 does not fit"),
        (("RC5", 1, 4, 1), "RC5 has no subdevice"),
        (("Sony20", 1, None, 1), "needs a subdevice"),
        (("Zenith", 1, None, 1), "unknown protocol 'Zenith'"),
    ],
)
def test_numbers_that_do_not_fit_are_refused(code, cause):
    with pytest.raises(SignalError, match=cause):
        encode(*code)


def as_received(press, chance, stretch_us=60, jitter_us=40):
    """With marks stretched as a receiver does, and in an IR Toy's steps."""
    noisy = (
        us + (-stretch_us if index % 2 else stretch_us) + chance.uniform(-jitter_us, jitter_us)
        for index, us in enumerate(press.durations_us)
    )
    return Press(press.carrier_hz, tuple(round(round(us / 21.333) * 21.333) for us in noisy))


@pytest.mark.parametrize("protocol", PROTOCOLS, ids=lambda protocol: protocol.name)
def test_every_protocol_is_recognised_through_a_receiver(protocol):
    chance = random.Random(protocol.name)
    for _ in range(15):
        widths = [protocol.widths.get(name) for name in ("device", "subdevice", "function")]
        signal = protocol.signal(*(width and chance.getrandbits(width) for width in widths))
        toggled = chance.random() < 0.5
        code = recognise(as_received(signal.press(toggled=toggled, repeats=2), chance))
        # Some numbers have two spellings, such as NEC1 and NEC1-f16.
        again = encode(code.protocol, code.device, code.subdevice, code.function)
        assert again.waveform == signal.waveform


@pytest.mark.parametrize("protocol", PROTOCOLS, ids=lambda protocol: protocol.name)
def test_the_longest_frame_fits_its_period(protocol):
    widths = [protocol.widths.get(name) for name in ("device", "subdevice", "function")]
    assert protocol.signal(*(width and (1 << width) - 1 for width in widths)).press().gap_us > 5000


def test_two_different_codes_in_one_press_are_not_recognised_as_the_first():
    first, second = (encode("NEC2", 163, None, function).press() for function in (1, 2))
    assert recognise(first) == Code("NEC1", 163, 92, 1)
    assert recognise(Press(38_000, (*first.durations_us, 40_000, *second.durations_us))) is None


@given(st.lists(st.integers(1, 20_000), max_size=9))
def test_a_few_stray_pulses_are_no_code(durations_us):
    assert recognise(Press(38_000, tuple(durations_us))) is None
