import numpy as np
import pytest

from domobci.eeg.dejitter import Dejitter

RATE_HZ = 256


def smoothed(stamps_s, chunk=16):
    """The time of each sample that came out, its number on the way in, and the breaks."""
    dejitter, stretches = Dejitter(RATE_HZ), []
    numbers = np.arange(len(stamps_s), dtype=np.float32)[:, None]
    for start in range(0, len(stamps_s), chunk):
        stretches += dejitter.push(numbers[start : start + chunk], stamps_s[start : start + chunk])
    return (
        np.concatenate([one.times_s for one in stretches]),
        np.concatenate([one.eeg_uv[:, 0] for one in stretches]),
        [one.eeg_uv[0, 0] for one in stretches if one.after_break],
    )


def true_times(seconds, rate_hz=RATE_HZ):
    return 500_000 + np.arange(seconds * RATE_HZ) / rate_hz


@pytest.mark.parametrize("chunk", [1, 7, 64])
def test_exact_timestamps_stay_exact(chunk):
    times_s, _, breaks = smoothed(true_times(10), chunk)
    assert np.abs(times_s - true_times(10)).max() < 1e-6
    assert breaks == [0]


def test_delays_spread_over_40_ms_are_smoothed_to_under_a_sample():
    truth_s = true_times(60)
    delays_s = np.repeat(np.random.default_rng(0).uniform(0, 0.04, len(truth_s) // 8), 8)
    times_s, numbers, breaks = smoothed(truth_s + delays_s, 8)
    errors_s = times_s - np.interp(numbers, np.arange(len(truth_s)), truth_s)
    assert np.abs(errors_s)[10 * RATE_HZ :].max() < 1 / RATE_HZ
    assert breaks == [0]


def test_a_true_rate_off_the_nominal_one_is_followed():
    truth_s = true_times(300, RATE_HZ * 1.005)
    times_s, _, breaks = smoothed(truth_s)
    assert np.abs(times_s - truth_s).max() < 0.006
    assert breaks == [0]


@pytest.mark.parametrize("chunk", [5, 32])
def test_a_burst_is_spread_back_from_its_timestamp_however_it_is_cut(chunk):
    truth_s = true_times(10)
    times_s, numbers, breaks = smoothed(np.repeat(truth_s[31::32], 32), chunk)
    assert numbers.tolist() == list(range(len(truth_s)))
    assert np.abs(times_s - truth_s)[32:].max() < 1e-6
    assert breaks == [0]


@pytest.mark.parametrize("burst", [1, 16])
def test_a_small_loss_is_filled_where_it_happened(burst):
    truth_s = true_times(10)
    stamps_s = np.repeat(truth_s[burst - 1 :: burst], burst)
    times_s, numbers, breaks = smoothed(np.delete(stamps_s, slice(992, 1024)))
    assert np.abs(times_s - truth_s).max() < 1e-6
    np.testing.assert_allclose(numbers[991:1025], np.linspace(991, 992, 34), atol=1e-3)
    assert breaks == [0]


@pytest.mark.parametrize("jump_s", [1.0, -5.0])
def test_a_jump_in_the_middle_of_a_chunk_is_a_break_at_that_sample(jump_s):
    stamps_s = true_times(10)
    stamps_s[1001:] += jump_s
    times_s, _, breaks = smoothed(stamps_s)
    assert breaks == [0, 1001]
    assert np.abs(times_s - stamps_s).max() < 1e-6
