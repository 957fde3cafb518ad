"""Whether anything that was acknowledged is lost, or anything half written, after kill -9.

    python -m benchmarks.crashes [--kills 200] [--seed 1]

Five clients keep the service busy with edits, calibrations from a recording, new models, commands
to a plug on Mosquitto, and erasures and backups. The first loss ends the run with an error.
"""

import argparse
import random
import tempfile
from collections import Counter
from pathlib import Path

import tests.conftest  # noqa: F401 - keeps LSL on loopback, and real headsets out of sight
from tests.store.crashes import survive_kills

# Backups would otherwise grow until no kill fell outside one.
_KILLS_PER_FOLDER = 25
_LATEST_KILL_S = 2.0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    rng = random.Random(arguments.seed)
    moments_s = [rng.uniform(0, _LATEST_KILL_S) for _ in range(arguments.kills)]
    total: Counter[str] = Counter()
    for first in range(0, arguments.kills, _KILLS_PER_FOLDER):
        batch_s = moments_s[first : first + _KILLS_PER_FOLDER]
        with tempfile.TemporaryDirectory() as folder:
            total += survive_kills(Path(folder), batch_s)[0]
        kills = first + len(batch_s)
        print(
            f"{kills} kills, nothing lost or half written; acknowledged: {dict(total)}", flush=True
        )


if __name__ == "__main__":
    main()
