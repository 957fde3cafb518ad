import numpy as np
import pytest

from domobci.eeg.formats import Event, read_contents
from domobci.eeg.formats.contents import CUT_SHORT
from domobci.errors import InputError
from tests.eeg.formats.samples import muse, openbci

SAVED_AS = {
    "plain": lambda text: text.encode(),
    "utf-16 on windows": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "title and tabs": lambda text: ("Monday\n\n" + text.replace(",", "\t") + "\t\t\n").encode(),
    "columns reversed": lambda text: "\n".join(
        ",".join(line.split(",")[::-1]) for line in text.split("\n")
    ).encode(),
    "capitals": lambda text: text.upper().encode("utf-8-sig"),
}


def read(tmp_path, data):
    (tmp_path / "run.csv").write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_contents(tmp_path / "run.csv")


@pytest.mark.parametrize("save", SAVED_AS.values(), ids=SAVED_AS)
def test_files_read_alike_however_they_were_saved(tmp_path, save):
    contents = read(tmp_path, save(muse()))
    assert contents.eeg_uv.tolist() == [[n + 0.5, -2.25, 3, 1004] for n in range(40)]
    assert (contents.rate_hz, contents.events) == (256, (Event(10, "2"),))
    contents = read(tmp_path, save(openbci()))
    assert contents.eeg_uv.tolist() == [[n + 0.5, -61379.25] for n in range(240, 280)]
    assert (contents.rate_hz, contents.events) == (250, (Event(30, "1"),))


def test_lost_packets_keep_their_place_and_a_cut_line_is_dropped(tmp_path):
    contents = read(tmp_path, openbci([*range(240, 254), *range(258, 280)])[:-14])
    assert np.flatnonzero(np.isnan(contents.eeg_uv[:, 0])).tolist() == [14, 15, 16, 17]
    assert (len(contents.eeg_uv), contents.events) == (39, (Event(30, "1"),))
    assert contents.warnings == (CUT_SHORT, "4 samples are missing, wholly or in part")


def test_the_older_gui_names_no_columns(tmp_path):
    head = "%OpenBCI Raw EEG Data\n%Number of channels = 4\n%Sample Rate = 200.0 Hz\n"
    rows = "".join(f"{n}, 1.50, 2.00, 3.00, 4.00, 0.0, 12:00:53.329\n" for n in (199, 200, 0, 1))
    assert read(tmp_path, head + rows).eeg_uv.tolist() == [[1.5, 2, 3, 4]] * 4


def test_mind_monitor_has_rows_of_events_and_may_not_keep_every_sample(tmp_path):
    def text(step_s):
        rows = [f"2025-07-01 14:56:{n * step_s:06.3f},0.4,{n},2,3,4," for n in range(50)]
        rows.insert(21, rows[20][:23] + ",,,,,,/muse/elements/blink")
        return "\n".join(["TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,RAW_AF8,RAW_TP10,Elements", *rows])

    contents = read(tmp_path, text(1 / 256))
    assert contents.eeg_uv[:, 0].tolist() == list(range(50))
    assert contents.events == (Event(20, "/muse/elements/blink"),)
    with pytest.raises(InputError, match="interval 'constant'"):
        read(tmp_path, text(1))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (muse().replace("3.5,", "x,", 1), "line 5: 'x' is not a number"),
        (muse().replace("1004.0", '"1,004"'), "line 2: .* thousands separators"),
        (muse().replace("AF8", "AF9"), "one column called 'AF8'"),
        (openbci().replace("%Sample Rate = 250 Hz\n", ""), "Sample Rate"),
    ],
    ids=["word", "thousands", "column", "rate"],
)
def test_what_cannot_be_read_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)
