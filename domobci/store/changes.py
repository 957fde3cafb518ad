"""Who changed what. It names the thing that was changed and never holds its content."""

from datetime import UTC, datetime

from pydantic import BaseModel

from domobci.store.database import Database

MAX_CHANGES = 50_000


class Change(BaseModel):
    id: int | None = None
    at: datetime
    who: str
    role: str
    action: str
    """The name of the operation, such as ``save_resident``."""
    subject: str | None
    resident: str | None


class Changes:
    def __init__(self, database: Database, *, max_changes: int = MAX_CHANGES) -> None:
        self._database = database
        self._max_changes = max_changes

    def add(self, change: Change) -> None:
        what = (change.who, change.role, change.action, change.subject, change.resident)
        with self._database.transaction():
            ((newest,),) = self._database.execute(
                "INSERT INTO changes (at, who, role, action, subject, resident)"
                " VALUES (?, ?, ?, ?, ?, ?) RETURNING id",
                (change.at.timestamp(), *what),
            )
            self._database.execute(
                "DELETE FROM changes WHERE id <= ?", (newest - self._max_changes,)
            )

    def recent(
        self, *, resident: str | None = None, before: int | None = None, limit: int = 100
    ) -> list[Change]:
        """Newest first. `before` is the id of the last change of the page before."""
        rows = self._database.execute(
            "SELECT * FROM changes WHERE (?1 IS NULL OR resident = ?1) AND (?2 IS NULL OR id < ?2)"
            " ORDER BY id DESC LIMIT ?3",
            (resident, before, limit),
        )
        return [
            Change.model_validate(dict(row) | {"at": datetime.fromtimestamp(row["at"], UTC)})
            for row in rows
        ]
