import pytest

from domobci.errors import InputError
from domobci.ir.exporting import ExportFormat, export_remotes
from domobci.ir.reading import read_library_file
from domobci.ir.recognise import split_frames
from tests import needs
from tests.ir import lirc_oracle
from tests.ir.samples import SAMPLES, keys, read, reasons

NEC = SAMPLES["lircd"]


def test_every_key_of_the_real_files_agrees_with_lirc_in_both_toggle_states():
    program = needs.program("irsimsend")
    count = 0
    for path in sorted(needs.shared("ir/lircd").iterdir()):
        for block in lirc_oracle.remote_blocks(path.read_bytes()):
            comparison = lirc_oracle.compare_remote(program, block)
            assert comparison.misses == [], path.name
            count += comparison.keys
    # As many as lirc listed when the expected timings were made, less 40 that have no timings.
    listed = needs.shared("ir/lircd-expected").glob("*.keys.txt")
    assert count == sum(len(path.read_bytes().split()) for path in listed) - 40


def test_every_key_of_the_real_files_opens_as_in_the_stored_timings():
    checked = 0
    for path in sorted(needs.shared("ir/lircd-expected").glob("*.simsend.txt")):
        stored = spelt(lirc_oracle.durations(path.read_text()) or ())
        source = needs.shared("ir/lircd") / path.name.replace(".simsend.txt", ".lircd.conf")
        for remote in read_library_file(source).remotes:
            for name, signal in remote.keys.items():
                states = filter(None, (signal.waveform, signal.toggled))
                # irsimsend takes a repeated name for the same key, still held.
                parts = [
                    part_us
                    for state in states
                    for part_us in (state.intro_us, *([state.repeat_us] if "(" in name else ()))
                ]
                frames = (next(split_frames(part_us, part_us[-1] / 2)) for part_us in parts)
                assert any(spelt(frame) in stored for frame in frames), (path.name, name)
                checked += 1
    assert checked == 1884


def spelt(durations_us):
    return f" {' '.join(map(str, durations_us))} "


def test_random_remotes_agree_with_lirc():
    program = needs.program("irsimsend")
    comparisons = {
        seed: lirc_oracle.compare_remote(program, lirc_oracle.random_remote(seed))
        for seed in range(100)
    }
    assert [seed for seed, comparison in comparisons.items() if comparison.misses] == []
    assert sum(comparison.keys for comparison in comparisons.values()) > 250


def test_lirc_sends_our_export_as_we_do():
    library = read_library_file(needs.shared("ir/flipper/TVs__Vizio__Vizio_VX32L.ir"))
    export = export_remotes(library.remotes, ExportFormat.LIRCD)
    _, output = lirc_oracle.irsimsend(needs.program("irsimsend"), export.text.encode())
    presses = [signal.press() for signal in library.remotes[0].keys.values()]
    gap_us = max(press.gap_us for press in presses)
    assert lirc_oracle.durations(output) == [
        us for p in presses for us in (*p.durations_us, gap_us)
    ]


def test_a_press_has_the_least_repeats():
    press = keys(NEC.replace("  gap", "  min_repeat 2\n  gap"))["Power"].press()
    assert press.durations_us[68:] == (9000, 2250, 560, 96_190, 9000, 2250, 560)


def test_a_press_has_every_code_of_its_key():
    text = NEC.replace("  repeat 9000 2250\n", "")
    both, single = keys(text.replace("0x10EF", "0x10EF 0xC23D"))["Power"], keys(text)
    assert (
        both.waveform.intro_us
        == single["Power"].waveform.intro_us + single["Menú"].waveform.intro_us
    )


def test_a_half_bit_of_zero_joins_its_neighbours():
    # lirc 0.10.1 garbles these, and sends the same for many keys.
    text = "begin remote\nname a\nbits 6\none 0 833\nzero 833 0\ngap 30000\nbegin codes\nk 0x0E\n"
    assert keys(f"{text}end codes\nend remote")["k"].press().durations_us == (1666, 2499, 833)


@pytest.mark.parametrize(
    ("gap", "gap_us", "warning"),
    [("0", 100_000, "no gap"), ("40000", 40_000, "outlast"), ("16777215", 2_000_000, "shortened")],
)
def test_an_unusable_gap_is_replaced_with_a_warning(gap, gap_us, warning):
    library = read(NEC.replace("108000", gap))
    assert library.remotes[0].keys["Power"].press().gap_us == gap_us
    assert warning in library.warnings[0]


def test_an_indented_hash_is_a_key_only_if_a_code_follows():
    found = keys(NEC.replace("    Menú", "    # not a key\n    #"))
    assert list(found) == ["Power", "#"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("SPACE_ENC", "GRUNDIG", "line 5: the encoding GRUNDIG is not supported"),
        ("ptrail", "ptrial", "line 9: unknown parameter 'ptrial'"),
        ("one 560 1690", "one 560", "line 7: 'one' needs two numbers"),
        ("one 560 1690\n  zero 560 560", "one 0 0\n  zero 0 0", "has no timings"),
        ("bits 16\n  flags", "bits 99999999999\n  flags", "must be 0 to 64"),
        ("  gap", "  min_repeat 4000000000\n  gap", "the limit is 100"),
    ],
)
def test_a_bad_remote_lists_its_keys_and_spares_the_next(old, new, cause):
    text = NEC.replace(old, new) + NEC
    assert list(reasons(text)) == ["Power", "Menú"]
    assert cause in reasons(text)["Power"]
    assert list(keys(text)) == ["Power", "Menú"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('include "other.conf"\n', "line 1: 'include' is not followed"),
        (NEC + "INCLUDE <other.conf>\n", "line 19: 'include' is not followed"),
        (NEC.replace("end remote", ""), "ends before 'end remote'"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)
