"""How many lircd.conf remotes are sent as lirc's irsimsend sends them.

    python -m benchmarks.ir_lirc FOLDER... [--random N]

Every key is pressed twice, for both toggle states, and held for four frames. A remote agrees
when every duration of every key that lirc can send is within 3%.
"""

import argparse
import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

from tests.ir.lirc_oracle import compare_remote, random_remote, remote_blocks


def measure(program: str, title: str, blocks: Iterable[tuple[str, bytes]]) -> None:
    remotes = unsendable = agreeing = keys = misses = 0
    for name, block in blocks:
        comparison = compare_remote(program, block)
        if not comparison.keys:
            unsendable += 1
            continue
        remotes += 1
        agreeing += not comparison.misses
        keys += comparison.keys
        misses += len(comparison.misses)
        if comparison.misses:
            print(f"  {name}: {len(comparison.misses)} of {comparison.keys} keys differ")
    print(
        f"{title}: {agreeing} of {remotes} remotes and {keys - misses} of {keys} keys agree; "
        f"lirc sends nothing for {unsendable} more remotes"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--random", type=int, default=0, metavar="N", help="seeded random remotes")
    arguments = parser.parse_args()
    program = shutil.which("irsimsend") or sys.exit("needs irsimsend, from the package lirc")
    for folder in arguments.folders:
        paths = sorted(path for path in folder.rglob("*") if path.is_file())
        blocks = ((path.name, b) for path in paths for b in remote_blocks(path.read_bytes()))
        measure(program, str(folder), blocks)
    if arguments.random:
        seeds = range(arguments.random)
        measure(program, "random", ((f"seed {seed}", random_remote(seed)) for seed in seeds))


if __name__ == "__main__":
    main()
