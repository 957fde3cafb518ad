"""A program that copies the whole variables of a .mat file into an .npz archive.

SciPy's reader can crash the interpreter on a damaged file, so it gets a process of its own.
Its arguments are the two paths, the most bytes to unpack, and the names to copy.
"""

import math
import sys
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import matlab

_DAMAGE = (OSError, ValueError, TypeError, LookupError, zlib.error, matlab.MatReadError)


def _unpack(source: Path, target: Path, max_bytes: int, names: list[str]) -> None:
    with suppress(*_DAMAGE):
        listed = matlab.whosmat(source, appendmat=False)
        if sum(4 * math.prod(shape) for name, shape, _ in listed if name in names) > max_bytes:
            sys.exit(1)
    arrays: dict[str, Any] = {}
    for name in names:
        try:
            array: Any = matlab.loadmat(source, appendmat=False, variable_names=[name]).get(name)
        except _DAMAGE:
            continue
        if array is None:
            continue
        if array.dtype == object:
            array = np.array(["".join(map(str, np.ravel(item))) for item in array.ravel()], str)
        max_bytes -= array.nbytes
        if max_bytes < 0:
            sys.exit(1)
        arrays[name] = array
    np.savez(target, allow_pickle=False, **arrays)


if __name__ == "__main__":
    _unpack(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]), sys.argv[4:])
