"""What happened in the room, oldest dropped first."""

import json
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

from pydantic import BaseModel

from domobci.store.database import Database

MAX_EVENTS = 200_000


class Event(BaseModel):
    id: int | None = None
    """Its place in the history. A live event has none yet."""
    at: datetime
    kind: str
    resident: str | None
    data: dict[str, Any]


def _as_json(data: dict[str, Any]) -> str:
    """A NaN becomes null, since SQLite cannot search JSON that holds one."""
    return json.dumps(json.loads(json.dumps(data), parse_constant=lambda _: None))


class History:
    def __init__(self, database: Database, *, max_events: int = MAX_EVENTS) -> None:
        self._database = database
        self._max_events = max_events

    def add(self, event: Event) -> None:
        with self._database.transaction():
            ((newest,),) = self._database.execute(
                "INSERT INTO history (at, kind, resident, data) VALUES (?, ?, ?, ?) RETURNING id",
                (event.at.timestamp(), event.kind, event.resident, _as_json(event.data)),
            )
            self._database.execute(
                "DELETE FROM history WHERE id <= ?", (newest - self._max_events,)
            )

    def recent(
        self,
        *,
        kinds: Sequence[str] = (),
        resident: str | None = None,
        before: int | None = None,
        limit: int = 100,
    ) -> list[Event]:
        """Newest first. `before` is the id of the last event of the page before."""
        rows = self._database.read_aside(
            "SELECT * FROM history"
            " WHERE (?1 = '[]' OR kind IN (SELECT value FROM json_each(?1)))"
            " AND (?2 IS NULL OR ?2 IN (resident, json_extract(data, '$.resident')))"
            " AND id < coalesce(?3, 1 << 62)"
            " ORDER BY id DESC LIMIT ?4",
            (json.dumps(list(kinds)), resident, before, limit),
        )
        return [
            Event(
                id=row["id"],
                at=datetime.fromtimestamp(row["at"], UTC),
                kind=row["kind"],
                resident=row["resident"],
                data=json.loads(row["data"]),
            )
            for row in rows
        ]

    def everything(
        self, *, kinds: Sequence[str] = (), resident: str | None = None
    ) -> Iterator[Event]:
        """Newest first, and never all in memory."""
        before = None
        while page := self.recent(kinds=kinds, resident=resident, before=before, limit=1000):
            yield from page
            before = page[-1].id
