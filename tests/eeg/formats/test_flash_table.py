import io
import zipfile
from dataclasses import fields, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domobci.eeg.formats import read_recording
from domobci.eeg.formats.flash_table import write_flash_table
from domobci.errors import InputError
from tests.needs import shared

TABLE = {
    "eeg": np.arange(60, dtype=np.float32).reshape(30, 2),
    "rate": 128.0,
    "channels": ["Cz", "Pz"],
    "breaks": [15],
    "shape": [1, 2],
    "onset": [2, 5, 16, 20],
    "trial": [0, 0, 1, 1],
    "lit": np.array([[1, 0], [0, 1], [0, 1], [1, 0]], bool),
    "target": [1, -1],
}


def saved(folder, save=np.savez, **changes):
    path = folder / "run.npz"
    save(path, **{key: value for key, value in {**TABLE, **changes}.items() if value is not None})
    return path


def assert_same(first, second):
    for field in fields(first):
        if field.name != "source":
            np.testing.assert_array_equal(getattr(first, field.name), getattr(second, field.name))


def test_a_real_table_is_read_as_it_is():
    recording = read_recording(shared("eeg/corpus/menu7-A-day1-run2.npz"))
    assert (recording.eeg_uv.shape, recording.rate_hz) == ((61712, 8), 256)
    assert (recording.shape, recording.channels[0]) == ((1, 7), "Fz")
    assert recording.targets[recording.targets >= 0].tolist() == [3, 2, 6, 4, 0, 5, 1]


def test_what_is_written_reads_back_whatever_the_file_is_called(tmp_path):
    recording = replace(read_recording(saved(tmp_path)), cell_labels=("sí", "no"))
    write_flash_table(recording, tmp_path / "copy.dat")
    assert_same(read_recording(tmp_path / "copy.dat"), recording)
    with np.load(tmp_path / "copy.dat") as archive:
        for key, value in TABLE.items():
            np.testing.assert_array_equal(archive[key], value)


def test_a_faulty_recording_does_not_replace_a_good_file(tmp_path):
    path = saved(tmp_path)
    recording = read_recording(path)
    with pytest.raises(InputError, match="flash 0 lies outside"):
        write_flash_table(replace(recording, onsets=recording.onsets - 3), path)
    assert_same(read_recording(path), recording)


@pytest.mark.parametrize(
    "changes",
    [
        {"save": np.savez_compressed},
        {"eeg": np.asfortranarray(TABLE["eeg"].astype(">f8"))},
        {"eeg": TABLE["eeg"].astype(np.int16)},
        {"rate": [[128]], "onset": [[2.0], [5.0], [16.0], [20.0]], "breaks": 15},
        {"channels": [b"Cz ", b"Pz"], "lit": TABLE["lit"].astype(float)},
        {"notes": ["another program's key"]},
    ],
)
def test_other_ways_to_save_it_read_the_same(tmp_path, changes):
    expected = read_recording(saved(tmp_path))
    assert_same(read_recording(saved(tmp_path, **changes)), expected)


def test_breaks_and_targets_may_be_left_out(tmp_path):
    recording = read_recording(saved(tmp_path, breaks=None, target=None))
    assert (recording.breaks.tolist(), recording.targets.tolist()) == ([], [-2, -2])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lit": None}, "'lit' is missing"),
        ({"eeg": TABLE["eeg"].T}, "must be samples × channels"),
        ({"eeg": np.zeros(30)}, "'eeg' must have 2 dimension"),
        ({"eeg": np.zeros((0, 2))}, "holds no EEG"),
        ({"rate": np.nan}, "the rate is nan Hz"),
        ({"rate": "256"}, "'rate' must hold numbers"),
        ({"rate": [1, 2]}, "'rate' must be a single value"),
        ({"breaks": [31]}, "a break lies outside"),
        ({"shape": [2]}, "rows and columns"),
        ({"shape": [-1, -2]}, "1 to 1024 cells"),
        ({"shape": [2, 2]}, "cover 2 cells, but the menu has 4"),
        ({"onset": [2.5, 5, 16, 20]}, "'onset' must hold whole numbers"),
        ({"onset": [2, 5, 16, 31]}, "flash 3 lies outside the 30 samples"),
        ({"onset": [2, 16, 5, 20]}, "flash 2 comes before"),
        ({"onset": [2, 5]}, "one entry for each flash"),
        ({"trial": [1, 1, 2, 2]}, "flash 2 names a trial that has no target"),
        ({"trial": [0, 1, 0, 1]}, "flash 2 belongs to a trial that had ended"),
        ({"lit": TABLE["lit"] * 2}, "only true and false"),
        ({"target": [2, 0]}, "trial 0: the target 2 is not a cell"),
        ({"cell_labels": ["a"]}, "1 cell labels for 2 cells"),
        ({"flash_table_version": 2}, "format version 2.*update DomoBCI"),
    ],
)
def test_a_wrong_table_is_refused_with_its_cause(tmp_path, changes, message):
    with pytest.raises(InputError, match=rf"run\.npz: .*{message}"):
        read_recording(saved(tmp_path, **changes))


def test_a_pickle_is_refused_and_not_run(tmp_path):
    class Marker:
        def __reduce__(self):
            return (tmp_path / "ran").touch, ()

    with pytest.raises(InputError, match="'channels' is a pickle"):
        read_recording(saved(tmp_path, channels=np.array([Marker()])))
    assert not (tmp_path / "ran").exists()


def test_a_zip_bomb_is_refused(tmp_path):
    path = saved(tmp_path, np.savez_compressed, eeg=np.zeros((3_000_000, 2), np.float32))
    with pytest.raises(InputError, match="unpacks to 24 MB"):
        read_recording(path)


@pytest.mark.parametrize("descr", ["<f8", "<U0"])
def test_a_header_that_claims_terabytes_is_refused(tmp_path, descr):
    member = io.BytesIO()
    header = {"descr": descr, "fortran_order": False, "shape": (10**12,)}
    np.lib.format.write_array_header_1_0(member, header)
    with zipfile.ZipFile(tmp_path / "run.npz", "w") as archive:
        archive.writestr("channels.npy", member.getvalue())
    with pytest.raises(InputError, match="size does not match its shape"):
        read_recording(tmp_path / "run.npz")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "No such file"),
        (b"", "empty"),
        (b"a,b\n", "not a flash table"),
        (b"PK\3\4", "damaged"),
    ],
)
def test_a_file_that_is_no_recording_is_refused(tmp_path, content, message):
    if content is not None:
        (tmp_path / "run.npz").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_recording(tmp_path / "run.npz")


@given(st.lists(st.tuples(st.integers(0, 4000), st.integers(0, 255)), max_size=4), st.booleans())
def test_damaged_bytes_give_an_input_error_or_a_recording(tmp_path_factory, damage, compressed):
    path = saved(tmp_path_factory.mktemp("table"), np.savez_compressed if compressed else np.savez)
    data = bytearray(path.read_bytes())
    for place, value in damage:
        data[place % len(data)] = value
    path.write_bytes(data)
    try:
        np.testing.assert_array_equal(read_recording(path).eeg_uv, TABLE["eeg"])
    except InputError as error:
        assert str(error).startswith(str(path))
