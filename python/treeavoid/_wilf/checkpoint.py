"""A SQLite file of finished tasks. docs/classification.md gives the format."""

import json
import os
import shutil
import sqlite3
import tempfile
import zlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from hashlib import sha256
from pathlib import Path
from typing import Any

from treeavoid._earlier import checkpoint_1
from treeavoid._earlier.checkpoint_keys import key_data
from treeavoid._model.definitions import Definition
from treeavoid._model.families import Family
from treeavoid._wilf.tasks import Call, Outcome

VERSION = 2
_APPLICATION = 0x54724176  # "TrAv"


def _plain(value: bytes | Definition | Family) -> object:
    if isinstance(value, Family):
        return value.space if isinstance(value.space, int) else str(value.space)
    return value.hex() if isinstance(value, bytes) else key_data(value)


def _digest(data: object) -> str:
    """The digest of the data as JSON, with bytes in hexadecimal and classes in stored form."""
    return sha256(json.dumps(data, default=_plain, sort_keys=True).encode()).hexdigest()


def _checksum(key: str, value: bytes) -> str:
    return sha256(key.encode() + value).hexdigest()


def _fault(database: sqlite3.Connection, job: object) -> str | None:
    def single(query: str) -> Any:
        return database.execute(query).fetchone()[0]

    if single("PRAGMA page_count") == 0:
        return None
    if single("PRAGMA application_id") != _APPLICATION:
        return "is not a treeavoid checkpoint"
    if (version := single("PRAGMA user_version")) not in range(1, VERSION + 1):
        return f"has version {version}, which needs a newer treeavoid"
    if single("PRAGMA integrity_check") != "ok":
        return "is damaged"
    jobs = database.execute("SELECT digest, description FROM job").fetchall()
    rows = database.execute("SELECT key, value, checksum FROM results")
    if len(jobs) != 1 or any(_checksum(key, value) != checksum for key, value, checksum in rows):
        return "is damaged"
    expected = checkpoint_1.digest(job) if version == 1 else _digest(job)
    return None if jobs[0][0] == expected else f"belongs to another job ({jobs[0][1]})"


def _refuse_unless_fit(path: Path, job: object) -> None:
    """Looks at a copy, since SQLite writes even to open a file that a crash left with a journal."""
    with tempfile.TemporaryDirectory() as folder:
        copy = os.path.join(folder, "copy")
        for suffix in ("", "-journal"):
            if os.path.exists(f"{path}{suffix}"):
                shutil.copyfile(f"{path}{suffix}", copy + suffix)
        try:
            with closing(sqlite3.connect(copy)) as database:
                fault = _fault(database, job)
        except (sqlite3.Error, TypeError, AttributeError, UnicodeError) as error:
            fault = f"is damaged or is not a treeavoid checkpoint ({error})"
        if fault is None and 0 < os.path.getsize(copy) < 512:  # SQLite takes one byte for none
            fault = "is not a treeavoid checkpoint"
    if fault is not None:
        raise ValueError(f"the checkpoint {path} {fault}; it was left untouched")


class Checkpoint:
    def __init__(self, path: str | os.PathLike[str], job: object, description: str) -> None:
        self._path = Path(path).resolve()
        if self._path.exists():
            _refuse_unless_fit(self._path, job)
        self._path.open("ab").close()  # for a plain error if it cannot be written
        self._database = sqlite3.connect(self._path, timeout=60, isolation_level=None)
        if self._execute("PRAGMA page_count").fetchone()[0] == 0:
            self._execute("BEGIN")
            self._execute(f"PRAGMA application_id = {_APPLICATION}")
            self._execute(f"PRAGMA user_version = {VERSION}")
            self._execute("CREATE TABLE job (digest TEXT, description TEXT)")
            self._execute("CREATE TABLE results (key TEXT PRIMARY KEY, value BLOB, checksum TEXT)")
            self._execute("INSERT INTO job VALUES (?, ?)", _digest(job), description)
            self._execute("COMMIT")
        # A file of version 1 keeps that number, so that its first keys are looked for again.
        earlier = self._execute("PRAGMA user_version").fetchone()[0] == 1
        self._version_1 = checkpoint_1.Reader(self._get) if earlier else None

    def _execute(self, statement: str, *values: object) -> sqlite3.Cursor:
        try:
            return self._database.execute(statement, values)
        except sqlite3.Error as error:
            raise OSError(None, str(error), str(self._path)) from None

    def _get(self, key: str) -> Any:
        row = self._execute("SELECT value FROM results WHERE key = ?", key).fetchone()
        return row and json.loads(zlib.decompress(row[0]))

    def allows(self, task: str, otherwise: Callable[[], Sequence[Call]]) -> bool:
        """Whether the task may take the place of those calls without losing saved work."""
        return self._version_1 is None or self._version_1.allows(task, otherwise)

    def finished(self, task: str, calls: Sequence[Call]) -> dict[int, Any]:
        """The value of each call, by index, that is complete or timed out at its budget."""
        records = [(i, self._get(_digest((task, call.arguments)))) for i, call in enumerate(calls)]
        if self._version_1 is not None:
            records += self._version_1.records(task, calls)
        values = {}
        for i, record in records:
            if record and record["timeout"] is None:
                values[i] = record["value"]
            elif record and record["timeout"] == calls[i].seconds:
                values.setdefault(i, record["value"])
        return values

    def save(self, task: str, results: Iterable[tuple[Call, Outcome]]) -> None:
        """Saves results and time-outs. What ran out of memory, or was killed, is tried again."""
        self._execute("BEGIN")
        for call, outcome in results:
            if outcome.stopped == "memory":
                continue
            record = {"value": outcome.value, "timeout": call.seconds if outcome.stopped else None}
            key, value = (
                _digest((task, call.arguments)),
                zlib.compress(json.dumps(record).encode(), 1),
            )
            self._execute(
                "INSERT OR REPLACE INTO results VALUES (?, ?, ?)", key, value, _checksum(key, value)
            )
        self._execute("COMMIT")

    def close(self) -> None:
        self._database.close()
