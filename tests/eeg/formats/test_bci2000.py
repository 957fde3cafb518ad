import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domobci.eeg.formats import read_recording
from domobci.errors import InputError
from tests.needs import shared

HEADER = """[ State Vector Definition ]
StimulusCode 8 0 0 6
StimulusType 1 0 1 6
PhaseInSequence 2 0 2 0
[ Parameter Definition ]
Source int SamplingRate= 256Hz 256 1 % // sample rate
Source list ChannelNames= 1 C%20z
Source floatlist SourceChOffset= 2 1 0 0 % %
Source floatlist SourceChGain= { a b } 0.5muV 2mV 1 % %
Speller intlist NumMatrixRows= 1 2
Speller intlist NumMatrixColumns= 1 3
Speller int NumberOfSequences= 1
Speller matrix TargetDefinitions= 6 { Display Enter } A A B B C C %20 _ %% %% F F

"""


def dat_file(folder, old="", new="", *, data_format="int16", targets=(5, 1)):
    """Two trials of one sequence on a 2×3 menu, with a state that straddles two bytes."""
    samples = []
    for target in targets:
        samples.append(1 << 16)
        for code in range(1, 6):
            is_target = target is not None and code in (target // 3 + 1, target % 3 + 3)
            samples += [code << 6 | is_target << 14 | 2 << 16] * 2 + [2 << 16]
    signal = np.array([5, -3], data_format).tobytes()
    first = (
        f"BCI2000V= 1.1 HeaderLen= ##### SourceCh= 2 StatevectorLen= 3 DataFormat= {data_format}"
    )
    header = f"{first}\n{HEADER}".replace(old, new).replace("\n", "\r\n")
    header = header.replace("#####", f"{len(header):5}").encode("latin-1")
    path = folder / "run.dat"
    path.write_bytes(header + b"".join(signal + state.to_bytes(3, "little") for state in samples))
    return path


@pytest.mark.parametrize(("name", "text"), [("eeg3_1.dat", "T3OF"), ("eeg3_2.dat", "6MK?")])
def test_real_speller_runs_are_read(name, text):
    recording = read_recording(shared(f"eeg/formats/{name}"))
    assert "".join(recording.cell_labels[target] for target in recording.targets) == text
    assert (recording.shape, recording.rate_hz, recording.channels[3]) == ((6, 6), 256, "Pz")
    assert np.bincount(recording.trials).tolist() == [180] * 4
    assert np.all(recording.lit.sum(axis=0) == 4 * 30)


def test_a_real_file_from_another_application_is_refused():
    with pytest.raises(InputError, match="not from P3Speller"):
        read_recording(shared("eeg/formats/TestData.dat"))


@pytest.mark.parametrize("data_format", ["int16", "int32", "float32"])
@pytest.mark.parametrize("left_out", ["", "PhaseInSequence 2 0 2 0\n"])
def test_gains_states_and_labels_are_decoded(tmp_path, data_format, left_out):
    recording = read_recording(dat_file(tmp_path, left_out, data_format=data_format))
    assert recording.eeg_uv.tolist() == [[2, -6000]] * 32
    assert recording.channels == ("C z", "E2")
    assert recording.cell_labels == ("A", "B", "C", " ", "%", "F")
    assert recording.onsets.tolist() == [1, 4, 7, 10, 13, 17, 20, 23, 26, 29]
    assert recording.trials.tolist() == [0] * 5 + [1] * 5
    assert [np.flatnonzero(lit).tolist() for lit in recording.lit[1:3]] == [[3, 4, 5], [0, 3]]
    assert recording.targets.tolist() == [5, 1]


def test_free_spelling_has_unknown_targets(tmp_path):
    assert read_recording(dat_file(tmp_path, targets=[None])).targets.tolist() == [-2]


def test_a_run_that_was_killed_keeps_its_whole_samples(tmp_path):
    path = dat_file(tmp_path)
    path.write_bytes(path.read_bytes()[:-3])
    assert len(read_recording(path).eeg_uv) == 31


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("#####", "99999", "the header is cut short"),
        ("SourceCh= 2", "SourceCh= 0", "line 1: SourceCh must be"),
        ("int16", "int64", "line 1: unknown DataFormat"),
        ("V= 1.1", "V= 9.0", "line 1: BCI2000 file version 9.0"),
        ("Code 8 0 0 6", "Code 8 0 9 6", "line 3: the state StimulusCode lies outside"),
        ("Code 8 0 0 6", "Code 8", "line 3: a state needs"),
        ("256Hz", "fast", "line 7: SamplingRate: cannot read the value 'fast'"),
        ("SourceChGain", "Gain", "SourceChGain is missing"),
        ("{ a b }", "1", "line 10: SourceChGain: needs a value for each of 2"),
        ("Rows= 1 2", "Rows= 2 2 2", "only a speller with one menu"),
        ("Rows= 1 2", "Rows= 1 1e9", "1 to 1024 cells"),
        ("Rows= 1 2", "Rows= 1 1", "StimulusCode 5 is no row or column"),
    ],
)
def test_a_wrong_header_is_refused_with_its_line(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read_recording(dat_file(tmp_path, old, new))


@given(
    st.sampled_from(HEADER.split()), st.text("0129-.e{}[]% /\n=²", max_size=6), st.integers(0, 400)
)
def test_a_damaged_file_gives_an_input_error_or_a_recording(tmp_path_factory, old, new, cut):
    path = dat_file(tmp_path_factory.mktemp("dat"), old, new)
    path.write_bytes(path.read_bytes()[: -cut or None])
    try:
        recording = read_recording(path)
        assert len(recording.onsets) == len(recording.lit)
    except InputError as error:
        assert str(error).startswith(str(path))
