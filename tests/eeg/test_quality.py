from collections import Counter

import numpy as np
import pytest

from domobci.eeg.formats import read_recording
from domobci.eeg.quality import WINDOW_S, judge, traces_uv
from tests.needs import shared

RATE_HZ = 256
TIMES_S = np.arange(WINDOW_S * RATE_HZ) / RATE_HZ
NOISE = np.random.default_rng(0).normal(size=len(TIMES_S))


def verdicts(eeg_uv, rate_hz=RATE_HZ):
    return [contact.verdict for contact in judge(eeg_uv, rate_hz)]


def windows(eeg_uv, rate_hz):
    size = round(WINDOW_S * rate_hz)
    return [eeg_uv[start : start + size] for start in range(0, len(eeg_uv) - size + 1, size)]


def sine(frequency_hz):
    return np.sin(2 * np.pi * frequency_hz * TIMES_S)


@pytest.fixture(scope="module")
def real_uv():
    recording = read_recording(shared("eeg/corpus/menu7-A-day1-run1.npz"))
    return windows(recording.eeg_uv.astype(float), RATE_HZ)[4]


@pytest.mark.parametrize(
    ("fault", "verdict"),
    [
        (lambda uv: 0 * uv, "flat"),
        (lambda uv: 12 + 0.1 * NOISE, "flat"),
        (lambda uv: np.nan * uv, "flat"),
        (lambda uv: 0 * uv - 187_500, "saturated"),
        (lambda uv: np.clip(uv + 2000 * sine(0.7), -1000, 1000), "saturated"),
        (lambda uv: uv + 60 * sine(50), "hum"),
        (lambda uv: uv + 60 * sine(60), "hum"),
        (lambda uv: uv + 150 * NOISE, "noisy"),
        (lambda uv: uv + 50_000 + 300 * TIMES_S, "good"),
        (lambda uv: uv + 400 * np.exp(-(((TIMES_S - 2.5) / 0.1) ** 2)), "good"),
        (lambda uv: uv + 80 * sine(10), "good"),
        (lambda uv: np.where(NOISE > 2, np.inf, uv + 5000), "good"),
    ],
    ids=[
        "zero",
        "short",
        "lost",
        "railed",
        "clipping",
        "50Hz",
        "60Hz",
        "loose",
        "drift",
        "blink",
        "alpha",
        "dropouts",
    ],
)
def test_a_fault_on_one_electrode_of_real_eeg(real_uv, fault, verdict):
    eeg_uv = real_uv.copy()
    eeg_uv[:, 2] = fault(eeg_uv[:, 2])
    assert verdicts(eeg_uv) == ["good", "good", verdict, *["good"] * 5]
    assert np.isfinite(traces_uv(eeg_uv, RATE_HZ)).all()


def test_a_stream_in_volts_is_judged_alike(real_uv):
    assert judge(real_uv / 1e6, RATE_HZ) == judge(real_uv, RATE_HZ)


def test_levels_are_rms_microvolts():
    (contact,) = judge((10 * sine(20) + 100 * sine(50))[:, None], RATE_HZ)
    assert (contact.level_uv, contact.hum_uv) == (7.1, 70.7)


def test_recordings_that_decode_well_are_nearly_always_good():
    counts = Counter()
    for path in sorted(shared("eeg/corpus").glob("*.npz")):
        recording = read_recording(path)
        for window in windows(recording.eeg_uv, recording.rate_hz)[::5]:
            counts.update(verdicts(window, recording.rate_hz))
    assert counts["good"] / counts.total() > 0.95, counts


def test_the_cytons_hum_is_found_through_its_offsets_and_is_its_only_fault():
    path = shared("eeg/formats/openbci-gui.txt")
    eeg_uv = np.loadtxt(path, delimiter=",", skiprows=5, usecols=range(1, 9))
    found = Counter(verdict for one in windows(eeg_uv, 250) for verdict in verdicts(one, 250))
    assert set(found) == {"hum"}


def test_the_headbands_one_humming_electrode_is_singled_out():
    path = shared("eeg/formats/muse-oddball.csv")
    eeg_uv = np.loadtxt(path, delimiter=",", skiprows=1, usecols=range(1, 5))
    assert {tuple(verdicts(one)) for one in windows(eeg_uv, RATE_HZ)} == {
        ("hum", "good", "good", "good")
    }
