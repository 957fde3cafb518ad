import os
import shutil
import sqlite3
import stat
from contextlib import closing
from datetime import UTC, datetime

import pytest

from domobci.control.room import open_room
from domobci.errors import DomoError, InputError
from domobci.store import database as database_module
from domobci.store.changes import Change, Changes
from domobci.store.database import MIGRATIONS, Database, StorageError
from domobci.store.folder import DATABASE_NAME
from domobci.store.history import Event, History


def contents(folder):
    """Apart from the lock, and the index that SQLite rebuilds whenever it reads."""
    files = (path for path in folder.rglob("*") if not path.name.endswith((".lock", "-shm")))
    return {path.name: path.is_file() and path.read_bytes() for path in files}


@pytest.mark.parametrize("version", range(1, len(MIGRATIONS)))
def test_every_earlier_version_is_migrated_with_its_data(tmp_path, version):
    with closing(sqlite3.connect(tmp_path / DATABASE_NAME)) as old:
        old.executescript("".join(MIGRATIONS[:version]) + f"PRAGMA user_version = {version};")
        with old:
            old.execute("""INSERT INTO documents VALUES ('resident', 'ana', '{"name": "Ana"}')""")
    with open_room(tmp_path) as room:
        assert room.parts.residents.get("ana").name == "Ana"
        assert room.changes.recent() == []
        assert room.database.execute("PRAGMA user_version")[0][0] == len(MIGRATIONS)


def test_a_migration_that_fails_changes_nothing(tmp_path, monkeypatch):
    Database(tmp_path / "db").close()
    broken = (*MIGRATIONS, "DROP TABLE documents; SELECT * FROM missing;")
    with monkeypatch.context() as patch, pytest.raises(StorageError):
        patch.setattr(database_module, "MIGRATIONS", broken)
        Database(tmp_path / "db")
    with closing(Database(tmp_path / "db")) as database:
        assert database.execute("SELECT * FROM documents") == []


@pytest.mark.parametrize("has_crashed", [False, True])
def test_newer_data_is_refused_untouched(tmp_path, has_crashed):
    folder, source = tmp_path / "data", tmp_path / "source"
    source.mkdir()
    with closing(Database(source / DATABASE_NAME)) as newer:
        newer.execute(f"PRAGMA user_version = {len(MIGRATIONS) + 1}")
        if has_crashed:
            shutil.copytree(source, folder)
    if not has_crashed:
        shutil.copytree(source, folder)
    before = contents(folder)
    with pytest.raises(InputError, match="newer DomoBCI"), open_room(folder):
        pass
    assert contents(folder) == before


def test_a_damaged_database_is_named_and_left_alone(tmp_path):
    (tmp_path / DATABASE_NAME).write_bytes(b"not a database" * 100)
    with pytest.raises(DomoError, match=DATABASE_NAME), open_room(tmp_path):
        pass
    assert contents(tmp_path) == {DATABASE_NAME: b"not a database" * 100}


@pytest.mark.skipif(os.name != "posix", reason="needs permission bits")
@pytest.mark.parametrize("is_shared", [False, True])
def test_the_data_is_private_and_drafts_are_cleared(tmp_path, is_shared):
    (tmp_path / "media").mkdir()
    (tmp_path / "media" / ".crashed.part").touch()
    if is_shared:
        (tmp_path / "notes.txt").touch()
    tmp_path.chmod(0o755)
    with open_room(tmp_path):
        is_open = [path.name for path in tmp_path.iterdir() if path.stat().st_mode & 0o077]
    assert is_open == ["notes.txt"] * is_shared
    assert stat.S_IMODE(tmp_path.stat().st_mode) == (0o755 if is_shared else 0o700)
    assert not list((tmp_path / "media").iterdir())


def test_history_and_changes_are_bounded(tmp_path):
    with closing(Database(tmp_path / "db")) as database:
        history, changes = History(database, max_events=3), Changes(database, max_changes=3)
        common = {"at": datetime.now(UTC), "resident": None}
        for kind in "abcde":
            history.add(Event(kind=kind, data={"value": float("nan")}, **common))
            changes.add(Change(who="Ana", role="caregiver", action=kind, subject=None, **common))
        assert [event.kind for event in history.everything()] == ["e", "d", "c"]
        assert [change.action for change in changes.recent()] == ["e", "d", "c"]
        assert history.recent(resident="ana") == []
