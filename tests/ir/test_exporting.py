import pytest
from hypothesis import given
from hypothesis import strategies as st

from domobci.ir.exporting import ExportFormat, export_remotes
from domobci.ir.library import Remote, clean_name
from domobci.ir.protocols import PROTOCOLS, encode
from domobci.ir.reading import read_library_file
from domobci.ir.signal import Signal, Waveform
from tests import needs
from tests.ir.samples import keys, read

EVERY_PROTOCOL = {
    protocol.name: protocol.signal(3, 3 if "subdevice" in protocol.widths else None, 9)
    for protocol in PROTOCOLS
}


def assert_reads_back(remotes, export_format):
    export = export_remotes(remotes, export_format)
    library = read(export.text)
    assert not library.skipped
    if export_format == "yaml":
        assert library.remotes == remotes
        return
    signals = [signal for remote in remotes for signal in remote.keys.values()]
    ours = [signal.press() for signal in signals]
    if export_format == "flipper":
        ours = [press for press in ours if press.carrier_hz]
        assert sum("left out" in warning for warning in export.warnings) == len(signals) - len(ours)
    theirs = [signal.press() for remote in library.remotes for signal in remote.keys.values()]
    if export_format == "lircd":  # It groups keys by carrier.
        ours, theirs = (
            sorted(p, key=lambda p: (p.durations_us, p.carrier_hz)) for p in (ours, theirs)
        )
    for our, their in zip(ours, theirs, strict=True):
        assert their.carrier_hz == pytest.approx(our.carrier_hz, rel=0.025)
        # Pronto counts whole carrier periods.
        step_us = 1e6 / (their.carrier_hz or 38_000) if export_format == "pronto" else 0
        errors_us = (abs(a - b) for a, b in zip(our.durations_us, their.durations_us, strict=True))
        assert max(errors_us) <= (step_us and step_us / 2 + 1)


@pytest.mark.parametrize("export_format", ExportFormat)
def test_every_protocol_reads_back(export_format):
    assert_reads_back([Remote("all", "All", EVERY_PROTOCOL)], export_format)


@pytest.mark.parametrize("export_format", ExportFormat)
def test_the_real_files_read_back(export_format):
    patterns = ("flipper/*", "lircd/p*", "redrat/SAW*", "redrat/Blue*", "pronto/*.txt", "irdb/D*")
    for pattern in patterns:
        for path in needs.shared("ir").glob(pattern):
            assert_reads_back(read_library_file(path).remotes, export_format)


def test_flipper_codes_stay_parsed():
    for path in needs.shared("ir/flipper").iterdir():
        text = export_remotes(read_library_file(path).remotes, ExportFormat.FLIPPER).text
        assert text.count("type: parsed") == path.read_bytes().count(b"type: parsed")


AWKWARD = ["on", "#", "007", "null", "a: b", "0000", "end codes", "begin remote", "<?xml", "name"]
AWKWARD += ["remotes:", "type: raw", '{"a"', "# note", "include 'x'", "sendir,1", "0000 006D 0001"]


@pytest.mark.parametrize("export_format", ExportFormat)
@given(
    names=st.lists(
        st.sampled_from(AWKWARD) | st.text().map(clean_name).filter(bool),
        min_size=1,
        max_size=4,
        unique=True,
    )
)
def test_a_name_cannot_change_what_is_sent(export_format, names):
    signals = {name: encode("NEC1", 1, None, number) for number, name in enumerate(names)}
    remote = Remote("r", names[0], signals)
    assert_reads_back([remote], export_format)
    if export_format == "flipper":
        assert list(keys(export_remotes([remote], export_format).text)) == names


@pytest.mark.parametrize("export_format", ["lircd", "flipper", "pronto"])
def test_a_lost_toggle_is_reported(export_format):
    signal = Signal(Waveform(38_000, (500, 9000)), Waveform(38_000, (900, 9000)))
    export = export_remotes([Remote("r", "R", {"k": signal})], ExportFormat(export_format))
    assert "1 of its keys toggle" in export.warnings[0]
