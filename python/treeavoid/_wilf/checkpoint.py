"""A SQLite file of finished tasks. docs/classification.md gives the format."""

import json
import os
import shutil
import sqlite3
import tempfile
import zlib
from contextlib import closing
from hashlib import sha256
from pathlib import Path
from typing import Any

VERSION = 1
_APPLICATION = 0x54724176  # "TrAv"


def _checksum(key: str, value: bytes) -> str:
    return sha256(key.encode() + value).hexdigest()


def _fault(database: sqlite3.Connection, job: str) -> str | None:
    def single(query: str) -> Any:
        return database.execute(query).fetchone()[0]

    if single("PRAGMA page_count") == 0:
        return None
    if single("PRAGMA application_id") != _APPLICATION:
        return "is not a treeavoid checkpoint"
    if (version := single("PRAGMA user_version")) != VERSION:
        return f"has version {version}, which needs a newer treeavoid"
    if single("PRAGMA integrity_check") != "ok":
        return "is damaged"
    jobs = database.execute("SELECT digest, description FROM job").fetchall()
    rows = database.execute("SELECT key, value, checksum FROM results")
    if len(jobs) != 1 or any(_checksum(key, value) != checksum for key, value, checksum in rows):
        return "is damaged"
    return None if jobs[0][0] == job else f"belongs to another job ({jobs[0][1]})"


def _refuse_unless_fit(path: Path, job: str) -> None:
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
    def __init__(self, path: str | os.PathLike[str], job: str, description: str) -> None:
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
            self._execute("INSERT INTO job VALUES (?, ?)", job, description)
            self._execute("COMMIT")

    def _execute(self, statement: str, *values: object) -> sqlite3.Cursor:
        try:
            return self._database.execute(statement, values)
        except sqlite3.Error as error:
            raise OSError(None, str(error), str(self._path)) from None

    def get(self, key: str) -> Any:
        """The stored result, or None."""
        row = self._execute("SELECT value FROM results WHERE key = ?", key).fetchone()
        return row and json.loads(zlib.decompress(row[0]))

    def put(self, key: str, result: Any) -> None:
        value = zlib.compress(json.dumps(result).encode(), 1)
        self._execute(
            "INSERT OR IGNORE INTO results VALUES (?, ?, ?)", key, value, _checksum(key, value)
        )

    def close(self) -> None:
        self._database.close()
