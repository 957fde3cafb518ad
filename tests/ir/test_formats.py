import json

import pytest

from domobci.errors import InputError
from domobci.ir.reading import read_library_file
from domobci.ir.recognise import recognise
from domobci.ir.signal import Code
from tests import needs
from tests.ir.lirc_oracle import agrees
from tests.ir.samples import (
    NEC_US,
    PRONTO,
    SAMPLES,
    SENDIR,
    broadlink,
    keys,
    read,
    reasons,
    redrat,
    redrat_fields,
)

IRDB = "functionname,protocol,device,subdevice,function\n"


def flipper(protocol, address, command):
    address, command = (n.to_bytes(4, "little").hex(" ") for n in (address, command))
    fields = f"protocol: {protocol}\naddress: {address}\ncommand: {command}"
    return f"Filetype: IR signals file\nVersion: 1\nname: k\ntype: parsed\n{fields}\n"


def smartir(commands, encoding="Base64", controller="Broadlink"):
    fields = {"supportedController": controller, "commandsEncoding": encoding}
    return json.dumps({**fields, "commands": commands})


def packet(fields, kind="ModulatedSignal"):
    return redrat(f'<IRPacket xsi:type="{kind}"><Name>k</Name>{fields}</IRPacket>')


@pytest.mark.parametrize("name", SAMPLES)
def test_one_key_agrees_across_all_formats(name):
    press = keys(SAMPLES[name])["Power"].press()
    assert agrees(press.durations_us, NEC_US)
    assert recognise(press) == Code("NEC1", 4, 251, 8)
    assert press.carrier_hz == pytest.approx(38_000, rel=0.02)


@pytest.mark.parametrize(
    ("parsed", "row"),
    [
        (("NEC", 4, 8), "NEC1,4,-1,8"),
        (("NECext", 0x8705, 0xF708), "NEC1,5,135,8"),
        (("NEC42", 0x36E, 9), "NEC42,110,3,9"),
        (("NEC42ext", 5, 9), "NEC42ext,5,-1,9"),
        (("Samsung32", 7, 2), "NECx2,7,7,2"),
        (("SIRC", 1, 0x15), "Sony12,1,-1,21"),
        (("SIRC15", 0x97, 0x15), "Sony15,151,-1,21"),
        (("SIRC20", 0x93A, 0x15), "Sony20,26,73,21"),
        (("RC5", 5, 12), "RC5,5,-1,12"),
        (("RC5X", 5, 12), "RC5,5,-1,76"),
        (("RC6", 4, 12), "RC6,4,-1,12"),
        (("RCA", 0x0F, 0x54), "RCA-38,15,-1,42"),
        (("Pioneer", 163, 1), "Pioneer-500,163,-1,1"),
        (("Kaseikyo", 0x200280, 0x3D0), "Panasonic,128,0,61"),
        (("Kaseikyo", 0x2325441, 0x123), "Denon-K,4,1,2339"),
    ],
)
def test_flipper_and_irdb_number_the_same_key_differently(parsed, row):
    assert keys(flipper(*parsed))["k"] == keys(f"{IRDB}k,{row}")["k"]


def test_sony_power_agrees_with_lircd():
    timings = "header 2400 600\none 1200 600\nzero 600 600\ngap 45000\nmin_repeat 2"
    text = f"begin remote\nbits 12\nflags SPACE_ENC|CONST_LENGTH\n{timings}\nbegin codes\nk 0xA90\n"
    from_lircd = keys(f"{text}end codes\nend remote")["k"].press()
    assert from_lircd.durations_us == keys(flipper("SIRC", 1, 0x15))["k"].press().durations_us


@pytest.mark.parametrize(
    ("text", "warning", "function"),
    [
        (flipper("NECext", 0x30, 3), "00 where the check byte belongs", 3),
        (flipper("RC5", 5, 70), "a Flipper would cut them", 70),
        (f"{IRDB}k,JVC{{2}},3,-1,23", "half of a two-part signal", 23),
    ],
)
def test_a_doubtful_key_is_imported_with_a_warning(text, warning, function):
    assert keys(text)["k"].code.function == function
    assert warning in read(text).warnings[0]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (flipper("Morse", 1, 1), "line 3: unknown protocol 'Morse'"),
        (flipper("NEC", 0x104, 1), "do not fit NEC"),
        (flipper("NEC", 4, 8).replace("04 00 00 00", "04 00"), "not four hex bytes"),
        (flipper("NEC", 4, 8).replace("command", "#"), "'command' is missing"),
        (f"{IRDB}k,NEC1-f16,1,-1,3", "irdb keeps only 8"),
        (f"{IRDB}k,Denon-K,4.1,945", "line 2: the row has 4 fields"),
        (f"{IRDB}k,NEC1,4,-1,8.5", "function '8.5' is not a whole number"),
        (f"k\n{PRONTO[:-5]}", "has 71 words, and needs 72"),
        (f"k\n{PRONTO[:-1]}G", "is not four hex digits"),
        ("k\n5001 0073 0000 0002 0001 0002 0003 0000", "kind 5001 are not supported"),
        (f"k\n{SENDIR},21", "an odd number of durations"),
        ("k\nsendir,1:1,1,38000,1,1,10,20B", "the letter B stands for no earlier pair"),
        ("k\nsendir,1:1,1,38000,1,2,10,20,30,40", "the offset 2 is not the place of a mark"),
        ("k\nsendir,1:1,1,38,1,1,10,20", "a carrier of 38 Hz is not infrared"),
        (smartir({"k": broadlink(NEC_US, kind=0xB2)}), "a 433 MHz radio code"),
        (smartir({"k": broadlink(NEC_US)[:40]}), "cut short"),
        (smartir({"k": "J?g"}), "not valid Base64"),
        (smartir({"k": ""}), "the code is empty"),
        (smartir({"k": "Z6VH"}, "Raw", "Xiaomi"), "'raw' of 'xiaomi' is not supported"),
        (packet("<SubPackets/>", "RedRat3IrDaPacket"), "an IrDA packet"),
        (packet(redrat_fields([0, 9, 0])), "SigData points outside Lengths"),
        (packet(redrat_fields([0, 127, 0], repeats=999)), "the limit is 100"),
        ("version: 1\nremotes: [{name: a, keys: {k: 3}}]", "needs a protocol"),
    ],
)
def test_a_key_that_cannot_be_sent_is_listed_with_its_reason(text, reason):
    assert reason in reasons(text)["k"]


def test_repeated_names_are_kept_apart_and_no_row_is_lost():
    rows = ["k,RC5,0,-1,1", "k,RC5,0,-1,2", "k (2),RC5,0,-1,3", ",RC5,0,-1,4", "a,b,RC5,0,-1,5"]
    found = {name: signal.code.function for name, signal in keys("\n".join(rows)).items()}
    assert found == {"k": 1, "k (2)": 2, "k (2) (2)": 3, "function 4": 4, "a,b": 5}
    twice = smartir({"a": broadlink(NEC_US), "b": broadlink([500])}).replace('"b"', '"a"')
    assert list(keys(twice)) == ["a", "a (2)"]


def test_irdb_quotes():
    rows = ['"two', 'lines",RC5,0,\N{MINUS SIGN}1,1', '12" disc,RC5,0,-1,2', 'size 7",RC5,0,-1,3']
    assert list(keys(IRDB + "\n".join(rows))) == ["two lines", '12" disc', 'size 7"']


def test_irdb_columns_may_come_in_any_order():
    text = "Protocol;Function;Notes;Device;Subdevice;Function name\nNEC1;8,0;old;4;;Power\n"
    assert keys(text)["Power"].code == Code("NEC1", 4, 251, 8)


@pytest.mark.parametrize(
    "text",
    [
        f"k: {PRONTO.lower()}",
        f"k\t{PRONTO}",
        f'"k","{PRONTO}",""',
        f"# k\n{PRONTO}",
        f"k\n{PRONTO[:9]}{PRONTO[9:39]}\n{PRONTO[40:119]}\n{PRONTO[120:]}",
        f'function,code1,hexcode1\n\n"k","{SENDIR}","{PRONTO}",,',
        f"k\n{SENDIR[:31]}\n{SENDIR[31:]}",
        "k\n900A 006C 0000 0001 04FB 08F7",
    ],
)
def test_code_lists_in_the_layouts_that_people_use(text):
    assert recognise(keys(text)["k"].press()) == Code("NEC1", 4, 251, 8)


def test_pronto_with_no_once_part_plays_the_repeat_and_sony_three_times():
    assert keys("k\n0000 006D 0000 0001 0026 0100")["k"].press().durations_us == (999,)
    bits = " ".join("0030 0018" if bit == "1" else "0018 0018" for bit in f"{0xA90:012b}")
    press = keys(f"k\n0000 0068 0000 000D 0060 0018 {bits[:-4]}0400")["k"].press()
    assert len(press.durations_us) == 3 * 26 - 1


def test_sendir_repeats_from_its_offset_and_may_be_compressed():
    press = keys("k\nsendir,1:1,1,40000,2,5,4,5A8,9B")["k"].press()
    assert [us / 25 for us in press.durations_us] == [4, 5, 4, 5, 8, 9, 8, 9, 8, 9, 8]


def test_smartir_lists_repeats_and_raw_codes():
    found = keys(smartir({"a": {"b": [broadlink([610])] * 2}, "c": broadlink([610], repeats=1)}))
    assert found["a/b"].press().durations_us == (610, 500_000, 610)
    assert found["c"].press().durations_us == (610, 101_715, 610)
    raw = keys(smartir({"a": "[600, -300, -300, 600]", "b": [600, -600, 600]}, "Raw", "ESPHome"))
    assert raw["a"].press().durations_us == raw["b"].press().durations_us == (600, 600, 600)


def test_redrat_repeats_and_toggles_count_the_separator():
    toggles = "".join(
        f"<ToggleBit><bitNo>{place}</bitNo><len1>2</len1><len2>{other}</len2></ToggleBit>"
        for place, other in ((1, 3), (5, 3), (2, 77))
    )
    fields = redrat_fields(
        [0, 2, 2, 127, 4, 2, 2, 127], repeats=1, extra=f"<ToggleData>{toggles}</ToggleData>"
    )
    signal = keys(packet(fields))["k"]
    assert signal.press().durations_us == (9000, 560, 560, 40_000, 2250, 560, 560)
    assert signal.press(toggled=True).durations_us == (9000, 1690, 560, 40_000, 2250, 1690, 560)
    assert "toggle entries point outside" in read(packet(fields)).warnings[0]


def test_redrat_double_flash_and_untidy_signals():
    halves = f"<Signal1>{redrat_fields([0])}</Signal1><Signal2>{redrat_fields([1])}</Signal2>"
    double = keys(packet(halves, "DoubleSignal"))["k"]
    assert [double.press(toggled=t).durations_us for t in (False, True)] == [(9000,), (4500,)]
    assert keys(packet(redrat_fields([2]), "FlashCodeSignal"))["k"].press().carrier_hz == 0
    untidy = redrat_fields([1, 0, 1, 2, 127, 1], lengths_us=[0, 500, 700], repeats=1)
    assert keys(packet(untidy))["k"].press().durations_us == (1000, 40_700, 500)


def test_yaml_words_stay_text_and_a_newer_version_is_refused():
    text = "version: 1\nremotes:\n- {name: no, protocol: RC5, device: 0, keys: {on: 1, 07: 010}}"
    assert read(text).remotes[0].name == "no"
    assert {name: s.code.function for name, s in keys(text).items()} == {"on": 1, "07": 10}
    with pytest.raises(InputError, match="line 1: format version 2"):
        read(text.replace("version: 1", "version: 2\nnew_field: 1"))


@pytest.mark.parametrize(
    ("pattern", "entry"),
    [("flipper/*", b"\nname:"), ("redrat/*", b"<IRPacket"), ("pronto/*.txt", b"\n0000 00")],
)
def test_every_key_of_the_real_files_is_imported_or_listed(pattern, entry):
    paths = list(needs.shared("ir").glob(pattern))
    assert paths
    for path in paths:
        library = read_library_file(path)
        assert all("IrDA" in key.reason for key in library.skipped), path.name
        count = sum(len(remote.keys) for remote in library.remotes) + len(library.skipped)
        assert count == path.read_bytes().count(entry), path.name


def test_every_row_of_the_real_irdb_files_is_imported_or_listed():
    skipped = 0
    for path in needs.shared("ir/irdb").iterdir():
        library = read_library_file(path)
        rows = [row for row in path.read_bytes().splitlines() if row and b"subdevice" not in row]
        assert sum(len(r.keys) for r in library.remotes) + len(library.skipped) == len(rows)
        skipped += len(library.skipped)
    assert skipped == 7 + 4 + 2  # The protocol F12, rows of four fields, and NEC1-f16.


def test_real_captures_are_recognised_as_their_publisher_decoded_them():
    (remote,) = read_library_file(needs.shared("ir/pronto/Sharp_Pronto.txt")).remotes
    decodes = needs.shared("ir/pronto/Sharp_Pronto.exp").read_text().splitlines()
    for signal, decode in zip(remote.keys.values(), decodes, strict=True):
        code = recognise(signal.press())
        assert f"{code.protocol}: {{D={code.device},F={code.function}}}" in decode
