"""Reads recordings. A file's content says which format it has; its name does not matter."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from domobci.eeg.formats import bci2000, flash_table
from domobci.eeg.recording import Recording
from domobci.errors import InputError

__all__ = ["read_recording"]


class _Format(NamedTuple):
    name: str
    signatures: tuple[bytes, ...]
    read: Callable[[Path], Recording]


_FORMATS = (
    _Format("a flash table (.npz)", flash_table.SIGNATURES, flash_table.read_flash_table),
    _Format("a BCI2000 file (.dat)", bci2000.SIGNATURES, bci2000.read_bci2000),
)


def read_recording(path: Path) -> Recording:
    """The recording in this file, or an `InputError` that says why it cannot be used."""
    try:
        with path.open("rb") as file:
            head = file.read(64)
        for known in _FORMATS:
            if head.startswith(known.signatures):
                return known.read(path)
    except OSError as error:
        raise InputError(path, error.strerror or str(error)) from error
    if not head:
        raise InputError(path, "the file is empty")
    raise InputError(path, f"not {' or '.join(known.name for known in _FORMATS)}")
