import numpy as np
import pytest

from domobci.eeg.dejitter import Dejitter

RATE_HZ = 256


def smoothed(stamps_s, chunk=16):
    dejitter, times_s, breaks = Dejitter(RATE_HZ), [], []
    for start in range(0, len(stamps_s), chunk):
        for stretch in dejitter.smooth(stamps_s[start : start + chunk]):
            times_s.append(stretch.times_s)
            breaks += [start + stretch.rows.start] * stretch.after_break
    return np.concatenate(times_s), breaks


def true_times(seconds, rate_hz=RATE_HZ):
    return 500_000 + np.arange(seconds * RATE_HZ) / rate_hz


@pytest.mark.parametrize("chunk", [1, 7, 64])
def test_exact_timestamps_stay_exact(chunk):
    times_s, breaks = smoothed(true_times(10), chunk)
    assert np.abs(times_s - true_times(10)).max() < 1e-6
    assert breaks == [0]


def test_jitter_of_20_ms_is_smoothed_to_under_a_sample():
    truth_s = true_times(60)
    jitter_s = np.repeat(np.random.default_rng(0).uniform(-0.02, 0.02, len(truth_s) // 8), 8)
    times_s, breaks = smoothed(truth_s + jitter_s, 8)
    assert np.abs(times_s - truth_s)[10 * RATE_HZ :].max() < 1 / RATE_HZ
    assert breaks == [0]


def test_a_true_rate_off_the_nominal_one_is_followed():
    truth_s = true_times(300, RATE_HZ * 1.005)
    times_s, breaks = smoothed(truth_s)
    assert np.abs(times_s - truth_s).max() < 0.006
    assert breaks == [0]


@pytest.mark.parametrize("jump_s", [1.0, -5.0])
def test_a_jump_in_the_middle_of_a_chunk_is_a_break_at_that_sample(jump_s):
    stamps_s = true_times(10)
    stamps_s[1001:] += jump_s
    times_s, breaks = smoothed(stamps_s)
    assert breaks == [0, 1001]
    assert np.abs(times_s - stamps_s).max() < 1e-6
