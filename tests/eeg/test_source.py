import time
from contextlib import closing

import numpy as np
import pytest

from domobci.control.settings import RoomSettings, Settings
from domobci.eeg import lsl
from domobci.eeg.source import Chunk, EegSource, Headset, NoSignal
from domobci.store.database import Database
from tests.eeg.streams import eeg_outlet, reading, unique_name


def send(outlet, heard, samples, rate_hz=256):
    """The headset, and the samples and times that came out of the source."""
    headset = heard.next(Headset)
    assert outlet.wait_for_consumers(30)
    stamps_s = lsl.now() + np.arange(len(samples)) / rate_hz
    outlet.push_chunk(samples, stamps_s.tolist())
    chunks = []
    while sum(len(chunk.times_s) for chunk in chunks) < len(samples):
        chunks.append(heard.next(Chunk))
    times_s = np.concatenate([chunk.times_s for chunk in chunks])
    assert not headset.is_replay or np.abs(times_s - stamps_s).max() < 0.005
    return headset, np.concatenate([chunk.eeg_uv for chunk in chunks])


@pytest.mark.parametrize(("rate_hz", "count"), [(64, 1), (2048, 64)])
def test_the_extremes_of_rate_and_channels_arrive_whole_with_no_description(rate_hz, count):
    name, samples = unique_name(), np.random.default_rng(0).normal(size=(rate_hz, count))
    outlet = eeg_outlet(name, count=count, rate_hz=rate_hz, is_replay=True)
    with reading(name) as heard:
        headset, eeg_uv = send(outlet, heard, samples, rate_hz)
    assert headset == Headset(name, rate_hz, tuple(f"E{n + 1}" for n in range(count)), True)
    np.testing.assert_allclose(eeg_uv, samples, rtol=1e-6)


def test_labels_and_units_come_from_the_stream_and_other_channels_are_left_out():
    name = unique_name()
    outlet = eeg_outlet(
        name,
        count=5,
        is_replay=True,
        labels=["Cz", "X", "Pz", "Oz", "Right AUX"],
        types=["EEG", "Accelerometer", "eeg", "EEG", "EEG"],
        units=["volts", "g", "mV", "microvolts", "microvolts"],
    )
    samples = [[2e-6, 9, 0.003, 4, 9], [np.nan, 9, 0.005, np.inf, 9]]
    with reading(name) as heard:
        headset, eeg_uv = send(outlet, heard, np.array(samples))
    assert headset.channels == ("Cz", "Pz", "Oz")
    np.testing.assert_allclose(eeg_uv, [[2, 3, 4], [2, 5, 4]], rtol=1e-6)


@pytest.mark.parametrize(
    ("stream", "cause"),
    [({"rate_hz": 50}, "runs at 50 Hz"), ({"count": 65}, "has 65 EEG channels")],
)
def test_a_stream_past_the_limits_is_refused_with_the_cause(stream, cause):
    name = unique_name()
    _outlet = eeg_outlet(name, **stream)
    with reading(name) as heard:
        assert name in heard.next(NoSignal, lambda event: cause in event.cause).cause


@pytest.mark.parametrize("source_id", ["", "serial-1"])
def test_a_headset_that_restarts_is_found_again(source_id):
    name = unique_name()
    outlet = eeg_outlet(name, source_id=source_id and name + source_id)
    with reading(name) as heard:
        heard.next(Headset)
        assert outlet.wait_for_consumers(30)
        del outlet
        assert heard.next(NoSignal).cause == "the stream was lost"
        outlet = eeg_outlet(name, source_id=source_id and name + source_id)
        _, eeg_uv = send(outlet, heard, np.full((1, 2), 7))
    assert (eeg_uv == 7).all()


def test_a_restart_that_leaves_the_old_stream_open_is_followed(monkeypatch):
    monkeypatch.setattr(EegSource, "silence_s", 0.5)
    name = unique_name()
    _silent = eeg_outlet(name, source_id=name)
    with reading(name) as heard:
        heard.next(Headset)
        _restarted = eeg_outlet(name, source_id=name, count=3)
        heard.next(Headset, lambda headset: len(headset.channels) == 3)


def test_a_twin_that_ran_beside_ours_is_not_taken_for_it():
    name = unique_name()
    ours = eeg_outlet(name, source_id=name)
    with reading(name) as heard:
        heard.next(Headset)
        _twin = eeg_outlet(name, source_id=name)
        time.sleep(1.2)
        send_one(ours, heard)
        del ours
        assert heard.next(NoSignal).cause == "the stream was lost"
        assert "was not found" in heard.get(timeout=30).cause


def send_one(outlet, heard):
    assert outlet.wait_for_consumers(30)
    outlet.push_sample([1, 2])
    heard.next(Chunk)


def test_of_two_headsets_with_one_name_only_a_source_id_picks_one():
    name, ours = unique_name(), unique_name()
    _neighbours, _outlet = eeg_outlet(name, count=3), eeg_outlet(name, source_id=ours)
    with reading(name) as heard:
        assert ours in heard.next(NoSignal, lambda event: "several" in event.cause).cause
    with reading(ours) as heard:
        assert len(heard.next(Headset).channels) == 2


def test_whose_headset_it_was_is_stored_until_another_is_chosen(tmp_path):
    name, theirs = unique_name(), unique_name()
    with closing(Database(tmp_path / "db")) as database:
        settings = RoomSettings(database)
        settings.save(Settings(headset=name))
        ours = eeg_outlet(name)
        with reading(name, remember=settings.remember_headset) as heard:
            heard.next(Headset)
        del ours
        _neighbours = eeg_outlet(name, source_id=theirs)

        settings.save(Settings(headset=name, help_repeat_s=5))
        with reading(name, known=RoomSettings(database).known_headset) as heard:
            refusal = heard.next(NoSignal, lambda event: theirs in event.cause)
            assert refusal.cause.startswith("this room's headset")

        settings.save(Settings(headset=theirs))
        assert RoomSettings(database).known_headset is None


def test_on_the_network_no_headset_is_guessed():
    _outlet = eeg_outlet(unique_name())
    with reading(None, may_guess=False) as heard:
        assert "choose a headset" in heard.get(timeout=30).cause
