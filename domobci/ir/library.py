"""Remotes, and what became of each key in the file that they were read from."""

import re
import unicodedata
from collections.abc import Callable, Container
from dataclasses import dataclass, field

from domobci.errors import InputError
from domobci.ir.signal import Signal, SignalError

MAX_KEYS = 20_000
MAX_LIBRARY_DURATIONS = 5_000_000
MAX_NAME_LENGTH = 120


@dataclass(frozen=True)
class Remote:
    id: str
    name: str
    keys: dict[str, Signal]
    demo_only: bool = False
    """Its codes are made up, and only the demo's virtual room understands them."""


@dataclass(frozen=True)
class Skipped:
    """A key that cannot be sent."""

    remote: str
    name: str
    reason: str


@dataclass
class Library:
    remotes: list[Remote] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class LibraryBuilder:
    """Collects keys for a reader: keeps repeated names apart, and lists what cannot be sent."""

    def __init__(self, source: str) -> None:
        self.source = source
        self._library = Library()
        self._remote = Remote("", "", {})
        self._remote_ids = _Names("{}-{}")
        self._key_names = _Names("{} ({})")
        self._key_count = 0
        self._duration_count = 0

    def start_remote(self, name: str = "", *, remote_id: str = "", demo_only: bool = False) -> None:
        """Later keys belong to this remote. Without a name, it is named after the file."""
        name = clean_name(name) or clean_name(_stem(self.source)) or "Remote"
        self._remote = Remote(self._remote_ids.take(remote_id or slug(name)), name, {}, demo_only)
        self._key_names = _Names("{} ({})")
        self._library.remotes.append(self._remote)
        if len(self._library.remotes) > MAX_KEYS:
            raise InputError(self.source, f"more than the limit of {MAX_KEYS:,} remotes")

    def add(self, name: str, read: Callable[[], Signal], *, line: int | None = None) -> None:
        """Adds the key that `read` gives, or lists it as skipped if that raises SignalError."""
        self._key_count += 1
        if self._key_count > MAX_KEYS:
            raise InputError(self.source, f"more than the limit of {MAX_KEYS:,} keys")
        name = clean_name(name) or "unnamed"
        try:
            signal = read()
        except SignalError as error:
            reason = clean_name(f"line {line}: {error}" if line else str(error), limit=300)
            self._library.skipped.append(Skipped(self._remote.name, name, reason))
            return
        self._duration_count += len(signal.waveform.intro_us) + len(signal.waveform.repeat_us)
        if self._duration_count > MAX_LIBRARY_DURATIONS:
            cause = f"more than the limit of {MAX_LIBRARY_DURATIONS:,} durations"
            raise InputError(self.source, cause)
        unique_name = self._key_names.take(name)
        if unique_name != name:
            self.warn(f"'{name}' names several keys; the later ones are numbered")
        self._remote.keys[unique_name] = signal

    def skip(self, name: str, reason: str, *, line: int | None = None) -> None:
        def refuse() -> Signal:
            raise SignalError(reason)

        self.add(name, refuse, line=line)

    def warn(self, message: str) -> None:
        self._library.warnings.append(clean_name(f"{self._remote.name}: {message}", limit=500))

    def finish(self) -> Library:
        if not self._key_count:
            raise InputError(self.source, "holds no keys")
        remotes = [remote for remote in self._library.remotes if remote.keys]
        return Library(remotes, self._library.skipped, list(dict.fromkeys(self._library.warnings)))


class _Names:
    """Hands out each name once, and numbers it after that."""

    def __init__(self, pattern: str) -> None:
        self._pattern = pattern
        self._counts: dict[str, int] = {}

    def take(self, wanted: str) -> str:
        name = wanted
        while name in self._counts:
            self._counts[wanted] += 1
            name = self._pattern.format(wanted, self._counts[wanted])
        self._counts[name] = 1
        return name


def clean_name(text: str, *, limit: int = MAX_NAME_LENGTH) -> str:
    """One line of printable text, so that a name is safe in a terminal and in an export."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text.strip()[:limit])
    return unicodedata.normalize("NFC", " ".join(printable.split()))


def slug(name: str, taken: Container[str] = ()) -> str:
    """An id made from a name, numbered if it is taken."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    base = re.sub(r"[^a-z0-9]+", "-", plain)[:56].strip("-") or "remote"
    candidate, count = base, 1
    while candidate in taken:
        count += 1
        candidate = f"{base}-{count}"
    return candidate


def _stem(source: str) -> str:
    file_name = re.split(r"[/\\]", source)[-1]
    return re.sub(r"(\.lircd)?\.\w{1,5}$", "", file_name, flags=re.IGNORECASE)
