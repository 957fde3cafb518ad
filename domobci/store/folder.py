"""The data folder, which one service at a time may use."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from domobci.errors import InputError

DATABASE_NAME = "domobci.sqlite3"


@contextmanager
def claimed_folder(folder: Path) -> Iterator[None]:
    """Creates the folder, private to this user. The claim ends when the process does."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # SQLite's lock works on every system that the service runs on.
        lock = sqlite3.connect(folder / "service.lock", timeout=0, check_same_thread=False)
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(folder, f"cannot be used as the data folder: {cause}") from error
    with closing(lock):
        try:
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            raise InputError(folder, "another DomoBCI is using this data folder") from error
        yield
