"""Keeps pydantic models in the database, by kind and id."""

from typing import Generic, TypeVar

from pydantic import BaseModel

from domobci.errors import NotFoundError
from domobci.store.database import Database

Model = TypeVar("Model", bound=BaseModel)


class Documents(Generic[Model]):
    """All the stored models of one kind, such as ``"resident"``."""

    def __init__(self, database: Database, kind: str, model: type[Model]) -> None:
        self._database = database
        self._kind = kind
        self._model = model

    def all(self) -> dict[str, Model]:
        """By id, oldest first."""
        rows = self._database.execute(
            "SELECT id, body FROM documents WHERE kind = ? ORDER BY rowid", (self._kind,)
        )
        return {row["id"]: self._model.model_validate_json(row["body"]) for row in rows}

    def find(self, key: str) -> Model | None:
        rows = self._database.execute(
            "SELECT body FROM documents WHERE kind = ? AND id = ?", (self._kind, key)
        )
        return self._model.model_validate_json(rows[0]["body"]) if rows else None

    def get(self, key: str) -> Model:
        found = self.find(key)
        if found is None:
            raise NotFoundError(f"there is no {self._kind} '{key}'")
        return found

    def put(self, key: str, document: Model) -> None:
        self._database.execute(
            "INSERT INTO documents (kind, id, body) VALUES (?, ?, ?)"
            " ON CONFLICT (kind, id) DO UPDATE SET body = excluded.body",
            (self._kind, key, document.model_dump_json()),
        )

    def delete(self, key: str) -> None:
        """Does nothing if there is no such document."""
        self._database.execute("DELETE FROM documents WHERE kind = ? AND id = ?", (self._kind, key))
