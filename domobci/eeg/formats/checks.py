"""What must hold for any recording, whichever format it came in."""

import numpy as np

from domobci.eeg.recording import UNKNOWN, Recording
from domobci.errors import InputError

MIN_RATE_HZ, MAX_RATE_HZ = 50, 20_000
MAX_CHANNELS = 256
MAX_CELLS = 1024


def checked(recording: Recording) -> Recording:
    """The same recording, or an `InputError` for the first thing in it that cannot be right."""
    cause = _signal_fault(recording) or _menu_fault(recording) or _flash_fault(recording)
    if cause:
        raise InputError(recording.source, cause)
    return recording


def _signal_fault(recording: Recording) -> str | None:
    n_samples, n_channels = recording.eeg_uv.shape
    if not n_samples or not n_channels:
        return "holds no EEG"
    if n_channels != len(recording.channels):
        return (
            f"has {len(recording.channels)} channel labels for EEG of {n_samples} × {n_channels};"
            " it must be samples × channels"
        )
    if n_channels > MAX_CHANNELS:
        return f"has {n_channels} channels; the limit is {MAX_CHANNELS}"
    if not MIN_RATE_HZ <= recording.rate_hz <= MAX_RATE_HZ:
        return f"the rate is {recording.rate_hz:g} Hz; it must be {MIN_RATE_HZ} to {MAX_RATE_HZ}"
    if np.any((recording.breaks < 0) | (recording.breaks > n_samples)):
        return f"a break lies outside the {n_samples} samples"
    return None


def _menu_fault(recording: Recording) -> str | None:
    rows, columns = recording.shape
    n_cells = rows * columns
    if min(rows, columns) < 1 or n_cells > MAX_CELLS:
        return f"the menu is {rows} × {columns}; it must have 1 to {MAX_CELLS} cells"
    if recording.lit.shape[1] != n_cells:
        return f"the flashes cover {recording.lit.shape[1]} cells, but the menu has {n_cells}"
    if recording.cell_labels is not None and len(recording.cell_labels) != n_cells:
        return f"has {len(recording.cell_labels)} cell labels for {n_cells} cells"
    for trial in np.flatnonzero((recording.targets < UNKNOWN) | (recording.targets >= n_cells)):
        return f"trial {trial}: the target {recording.targets[trial]} is not a cell, -1 or -2"
    return None


def _flash_fault(recording: Recording) -> str | None:
    onsets, trials, n_samples = recording.onsets, recording.trials, len(recording.eeg_uv)
    if not len(onsets) == len(trials) == len(recording.lit):
        return (
            f"'onset', 'trial' and 'lit' must have one entry for each flash, but have "
            f"{len(onsets)}, {len(trials)} and {len(recording.lit)}"
        )
    faults = {
        f"lies outside the {n_samples} samples": (onsets < 0) | (onsets > n_samples),
        "comes before the flash ahead of it": np.diff(onsets, prepend=0) < 0,
        "names a trial that has no target": (trials < 0) | (trials >= len(recording.targets)),
        "belongs to a trial that had ended": np.diff(trials, prepend=0) < 0,
    }
    for cause, is_faulty in faults.items():
        if is_faulty.any():
            return f"flash {is_faulty.argmax()} {cause}"
    return None
