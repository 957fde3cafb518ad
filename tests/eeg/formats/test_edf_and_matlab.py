import sys

import edfio
import mne
import numpy as np
import pytest
from scipy.io import savemat

from domobci.eeg.formats import Contents, Event, read_contents, read_recording
from domobci.eeg.formats.contents import CUT_SHORT
from domobci.eeg.formats.exporting import write_contents
from domobci.errors import InputError
from tests.eeg.formats.samples import assert_same, gdf, small_recording
from tests.needs import shared


def exported(path):
    assert write_contents(Contents.of(small_recording(), "test"), path) == []
    return path


@pytest.mark.parametrize(("ending", "within_uv"), [("edf", 0.01), ("bdf", 1e-4), ("mat", 0)])
def test_an_export_reads_back_as_it_was(tmp_path, ending, within_uv):
    contents = read_contents(exported(tmp_path / f"run.{ending}"))
    assert_same(contents.recording, small_recording(), within_uv=within_uv)
    assert contents.warnings == contents.events == ()


def test_mne_opens_an_export_with_its_events(tmp_path):
    raw = mne.io.read_raw_edf(exported(tmp_path / "run.edf"), verbose="warning")
    events, _ = mne.events_from_annotations(raw, {"target": 1, "non-target": 2}, verbose="warning")
    assert events[:, [0, 2]].tolist() == [[0, 1], [30, 2], [200, 2], [230, 2]]
    assert raw.ch_names == ["Cz", "Pz", "PO7"]
    expected_uv = small_recording().eeg_uv[:900]
    np.testing.assert_allclose(raw.get_data().T[:900] * 1e6, expected_uv, atol=0.01)


@pytest.mark.parametrize("name", ["formats/test.bdf", "switch/S001R04.edf"])
def test_real_files_read_as_in_mne(name):
    contents = read_contents(shared(f"eeg/{name}"))
    raw = mne.io.read_raw(shared(f"eeg/{name}"), verbose="error")
    np.testing.assert_allclose(contents.eeg_uv[:, :9], raw.get_data()[:9].T * 1e6, atol=0.01)


def test_a_cut_edf_gives_its_whole_records(tmp_path):
    path = exported(tmp_path / "run.edf")
    path.write_bytes(path.read_bytes()[:-10])
    contents = read_contents(path)
    assert (len(contents.eeg_uv), contents.warnings) == (7 * 128, (CUT_SHORT,))


def test_a_discontinuous_edf_has_a_break_and_its_events_follow_it(tmp_path):
    signal = edfio.EdfSignal(np.arange(300.0), 100, label="EEG Cz", physical_dimension="mV")
    data = edfio.Edf([signal], annotations=[edfio.EdfAnnotation(2.5, None, "go")]).to_bytes()
    for old, new in [(b"EDF+C", b"EDF+D"), (b"+2\x14\x14", b"+7\x14\x14"), (b"+2.5", b"+7.5")]:
        data = data.replace(old, new)
    (tmp_path / "run.edf").write_bytes(data)
    contents = read_contents(tmp_path / "run.edf")
    assert (contents.breaks, contents.events) == ((200,), (Event(250, "go"),))
    assert contents.eeg_uv[-1, 0] == pytest.approx(299_000)


def test_the_continuous_competition_layout_spells_cat():
    recording = read_recording(shared("eeg/formats/AAS010R01.mat"))
    assert "".join(recording.cell_labels[cell] for cell in recording.targets) == "CAT"
    assert np.bincount(recording.trials).tolist() == [180, 180, 180]


def test_the_layout_in_trials_whole_and_cut(tmp_path):
    codes = np.zeros((2, 100))
    codes[:, 0:24], codes[:, 42:66] = 3, 8
    signal = np.arange(400, dtype=np.float32).reshape(2, 100, 2)
    flashes = {"Flashing": (codes > 0) * 1.0, "StimulusCode": codes, "StimulusType": codes * 0}
    path = tmp_path / "a.mat"
    savemat(path, {"Signal": signal, **flashes, "TargetChar": "I_"})
    recording = read_recording(path)
    np.testing.assert_array_equal(recording.eeg_uv, signal.reshape(200, 2))
    assert recording.onsets.tolist() == [0, 42, 100, 142]
    assert (recording.targets.tolist(), recording.breaks.tolist()) == ([8, 35], [100])
    assert np.flatnonzero(recording.lit[0] & recording.lit[1]).tolist() == [8]

    path.write_bytes(path.read_bytes()[:-200])
    contents = read_contents(path)
    assert contents.warnings == (CUT_SHORT,)
    assert "can be decoded" in contents.training_needs()


def test_a_newer_export_is_refused(tmp_path):
    savemat(tmp_path / "new.mat", {"eeg": np.ones((9, 1)), "flash_table_version": 2})
    with pytest.raises(InputError, match=r"new\.mat: has format version 2"):
        read_contents(tmp_path / "new.mat")


def test_gdf_and_brainvision_are_read_through_mne(tmp_path, monkeypatch):
    counts = np.arange(100)
    (tmp_path / "a.gdf").write_bytes(gdf(counts))
    (tmp_path / "b.eeg").write_bytes(counts.astype("<i2").tobytes() + b"\0")
    (tmp_path / "b.vhdr").write_text(
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nCodepage=UTF-8\n"
        "DataFile=b.eeg\nMarkerFile=b.vmrk\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\n"
        "NumberOfChannels=1\nSamplingInterval=10000\n[Binary Infos]\nBinaryFormat=INT_16\n"
        "[Channel Infos]\nCh1=Cz,,0.5\n"
    )
    (tmp_path / "b.vmrk").write_text(
        "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n"
        "Mk1=Stimulus,S  1,11,1,0\n"
    )
    for name, text, warnings in [("a.gdf", "769", ()), ("b.vhdr", "Stimulus/S  1", (CUT_SHORT,))]:
        contents = read_contents(tmp_path / name)
        np.testing.assert_allclose(contents.eeg_uv[:, 0], counts / 2, atol=1e-4)
        assert [event[:2] for event in contents.events] == [(10, text)]
        assert (contents.rate_hz, contents.warnings) == (100, warnings)
    (tmp_path / "a.gdf").write_bytes(gdf(counts)[:-3])
    contents = read_contents(tmp_path / "a.gdf")
    assert (len(contents.eeg_uv), contents.warnings) == (100, (CUT_SHORT,))
    monkeypatch.setitem(sys.modules, "mne", None)
    with pytest.raises(InputError, match=r"domobci\[mne\]"):
        read_contents(tmp_path / "a.gdf")
