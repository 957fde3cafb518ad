"""The service's log: one JSON object a line, in a few files of bounded size."""

import json
import logging
import queue
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from logging.handlers import QueueListener, RotatingFileHandler
from pathlib import Path

from domobci.store.folder import LOGS_FOLDER, explained

MAX_LOG_BYTES = 2_000_000
LOG_FILES = 5

_NAME = "domobci.jsonl"
_BACKLOG = 1000
_MAX_MESSAGE_LENGTH = 4000
_TEXT = logging.Formatter("%(asctime)s %(levelname)s %(message)s")


@contextmanager
def service_log(
    folder: Path | None, *, as_json: bool = False, max_bytes: int = MAX_LOG_BYTES
) -> Iterator[None]:
    """Logs to standard error and to the data folder, on a thread, so that neither can delay a
    flash. Libraries log only warnings, since at lower levels they write out whole addresses."""
    terminal = logging.StreamHandler(sys.stderr)
    terminal.setFormatter(_Json() if as_json else _TEXT)
    outputs: list[logging.Handler] = [terminal]
    if folder:
        with explained(folder):
            (folder / LOGS_FOLDER).mkdir(mode=0o700, exist_ok=True)
        outputs.append(_File(folder / LOGS_FOLDER / _NAME, "a", max_bytes, LOG_FILES - 1, "utf-8"))
        outputs[-1].setFormatter(_Json())
    handler, own = _HandOver(), logging.getLogger("domobci")
    writer, level = QueueListener(handler.records, *outputs), own.level
    own.setLevel(logging.INFO)
    logging.root.addHandler(handler)
    writer.start()
    try:
        yield
    finally:
        logging.root.removeHandler(handler)
        own.setLevel(level)
        writer.stop()
        for output in outputs:
            with suppress(OSError):
                output.close()


def scrub_logs(folder: Path, names: list[str]) -> None:
    """Drops every line whose message holds one of these names."""
    named = re.compile(rf"(?<!\w)({'|'.join(map(re.escape, names))})(?!\w)", re.IGNORECASE)

    def is_clean(line: bytes) -> bool:
        try:
            entry = json.loads(line)
        except ValueError:
            return False
        return not named.search(f"{entry['message']} {entry.get('traceback', '')}")

    for path in (folder / LOGS_FOLDER).glob(f"{_NAME}*"):
        # In place, because the service holds the newest file open.
        with path.open("r+b") as file:
            kept = list(filter(is_clean, file))
            file.seek(0)
            file.writelines(kept)
            file.truncate()


class _HandOver(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.records: queue.Queue[logging.LogRecord] = queue.Queue()

    def emit(self, record: logging.LogRecord) -> None:
        if self.records.qsize() < _BACKLOG:
            self.records.put(record)


class _File(RotatingFileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """A full disk shows in health, and the line has still gone to standard error."""


class _Json(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "at": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage()[:_MAX_MESSAGE_LENGTH],
        }
        if record.exc_info:
            entry["traceback"] = self.formatException(record.exc_info)[-_MAX_MESSAGE_LENGTH:]
        return json.dumps(entry)
