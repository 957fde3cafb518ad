"""Accounts, tokens and the one-time set-up link. Only hashes of secrets are stored."""

import asyncio
import hashlib
import secrets
import time
from collections import deque
from datetime import UTC, datetime, timedelta
from typing import Literal

from pwdlib import PasswordHash
from pydantic import BaseModel

from domobci.errors import DomoError, NotFoundError
from domobci.store.database import Database
from domobci.store.documents import Documents

Role = Literal["administrator", "caregiver", "screen"]

LOGIN_LIFE = timedelta(days=30)

_MAX_FAILURES = 5
_FAILURE_MEMORY_S = 60.0


class AccessError(DomoError):
    """The credentials are missing or wrong."""


class ForbiddenError(DomoError):
    """The credentials do not allow this."""


class ThrottledError(DomoError):
    """Too many logins have failed."""


class _Account(BaseModel):
    name: str
    role: Role
    password_hash: str


class Credential(BaseModel):
    id: str
    name: str
    role: Role
    created_at: datetime
    expires_at: datetime | None = None
    """Set for a login. A token lasts until it is deleted."""


class Access:
    def __init__(self, database: Database) -> None:
        self._accounts = Documents(database, "account", _Account)
        self._credentials = Documents(database, "credential", Credential)
        self._hasher = PasswordHash.recommended()
        self._failures_s: dict[str, deque[float]] = {}
        self._hashing = asyncio.Lock()
        self.setup_secret = None if self._accounts.all() else secrets.token_urlsafe(24)
        """Makes the first account. It is new at each start, until it has been used."""

    async def set_up(self, secret: str, name: str, password: str) -> str:
        """Returns the secret of a login."""
        async with self._hashing:
            expected = self.setup_secret
            if not expected or not secrets.compare_digest(_digest(secret), _digest(expected)):
                raise ForbiddenError("this set-up link has been used, or is from an earlier start")
            password_hash = await asyncio.to_thread(self._hasher.hash, password)
            account = _Account(name=name, role="administrator", password_hash=password_hash)
            self._accounts.put(name.casefold(), account)
            self.setup_secret = None
        return self.issue(name, account.role, life=LOGIN_LIFE)[1]

    async def log_in(self, name: str, password: str, *, client: str) -> str:
        """Returns the secret of a login."""
        async with self._hashing:
            failures_s = self._recent_failures(client)
            if len(failures_s) >= _MAX_FAILURES:
                raise ThrottledError("too many wrong passwords; wait a minute")
            account = self._accounts.find(name.casefold())
            if not await asyncio.to_thread(self._matches, account, password) or account is None:
                failures_s.append(time.monotonic())
                raise AccessError("the name or the password is wrong")
        return self.issue(account.name, account.role, life=LOGIN_LIFE)[1]

    def issue(
        self, name: str, role: Role, *, life: timedelta | None = None
    ) -> tuple[Credential, str]:
        """The credential and its secret, which cannot be read again."""
        now = datetime.now(UTC)
        for key, old in self._credentials.all().items():
            if old.expires_at and old.expires_at < now:
                self._credentials.delete(key)
        secret = secrets.token_urlsafe(32)
        credential = Credential(
            id=secrets.token_hex(6),
            name=name,
            role=role,
            created_at=now,
            expires_at=now + life if life else None,
        )
        self._credentials.put(_digest(secret), credential)
        return credential, secret

    def identify(self, secret: str | None) -> Credential | None:
        found = self._credentials.find(_digest(secret)) if secret else None
        if found and found.expires_at and found.expires_at < datetime.now(UTC):
            return None
        return found

    def tokens(self) -> list[Credential]:
        return [one for one in self._credentials.all().values() if one.expires_at is None]

    def revoke(self, credential_id: str) -> None:
        keys = [key for key, one in self._credentials.all().items() if one.id == credential_id]
        if not keys:
            raise NotFoundError(f"there is no token '{credential_id}'")
        self._credentials.delete(keys[0])

    def _matches(self, account: _Account | None, password: str) -> bool:
        if account is None:
            # Takes as long as a real check, so that timing does not tell which names exist.
            self._hasher.hash(password)
            return False
        return self._hasher.verify(password, account.password_hash)

    def _recent_failures(self, client: str) -> deque[float]:
        since_s = time.monotonic() - _FAILURE_MEMORY_S
        self._failures_s = {
            known: recent
            for known, times_s in self._failures_s.items()
            if (recent := deque(at_s for at_s in times_s if at_s > since_s))
        }
        return self._failures_s.setdefault(client, deque())


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
