"""Every fault, in real EEG sent over LSL in real time, on both presenters."""

import json
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

from tests.eeg.faults import FAULTS
from tests.eeg.faulty_rooms import COMMANDS, PRESENTERS
from tests.needs import PROJECT, shared

ATTENDED = [[COMMANDS[2]], [COMMANDS[6]], [], [COMMANDS[4]]]


@pytest.mark.timeout(400)
def test_a_fault_changes_nothing_or_abandons_the_trial_with_its_cause(tmp_path):
    files = [shared(f"eeg/corpus/menu7-A-day1-run{run}.npz") for run in (1, 2)]
    ports = f"[ports]\nBasePort = {random.randrange(17_000, 30_000)}\nPortRange = 80\n"
    config = tmp_path / "lsl.cfg"
    config.write_text(Path(os.environ["LSLAPICFG"]).read_text().replace("[ports]\n", ports))
    done = subprocess.run(
        [sys.executable, "-m", "tests.eeg.faulty_rooms", *files],
        env=os.environ | {"LSLAPICFG": str(config)},
        cwd=PROJECT,
        capture_output=True,
        text=True,
        check=False,
        timeout=380,
    )
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
    results = json.loads(done.stdout)

    failures = []
    for presenter in PRESENTERS:
        for name, fault in FAULTS.items():
            trials = results[presenter][name]
            expected = list(ATTENDED)
            if name == "45% lost":
                expected = [[]] * len(ATTENDED)
            elif fault.cause:
                expected[1] = []
            is_explained = all(
                any(fault.cause in cause for cause in trial["causes"])
                for trial in trials[fault.cause is None or name != "45% lost" : 2]
                if fault.cause
            )
            if [trial["commands"] for trial in trials] != expected or not is_explained:
                failures.append(f"{presenter}, {name}: {trials}")
    assert not failures, "\n".join(failures)
