"""The SQLite file that holds every room. A change is on disk by the time its transaction ends."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from poicore.errors import InputError
from poicore.files.locations import data_folder

FILE_NAME = "classroom.sqlite3"

# One entry a version, each leading from the one before. Add to these, and never edit one.
MIGRATIONS = (
    """
    CREATE TABLE rooms (
        code TEXT PRIMARY KEY,
        key TEXT NOT NULL UNIQUE,      -- a digest of the teacher's secret
        title TEXT NOT NULL,
        scenario TEXT NOT NULL,        -- a scenario file, version 1
        plan TEXT NOT NULL,            -- each round's mechanism, as a JSON list
        round INTEGER NOT NULL,        -- from 1, or 0 before the start
        is_open INTEGER NOT NULL,      -- whether that round still takes choices
        locked INTEGER NOT NULL,
        seed INTEGER NOT NULL,         -- for the bots
        touched REAL NOT NULL          -- the teacher's last action, in Unix time
    );
    CREATE TABLE seats (
        room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
        number INTEGER NOT NULL,
        device TEXT,                   -- a digest of the phone's secret, or NULL for a bot
        nickname TEXT NOT NULL,
        type INTEGER NOT NULL,
        removed INTEGER NOT NULL,
        PRIMARY KEY (room, number),
        UNIQUE (room, device)
    );
    CREATE TABLE choices (
        room TEXT NOT NULL REFERENCES rooms ON DELETE CASCADE,
        round INTEGER NOT NULL,
        seat INTEGER NOT NULL,
        path INTEGER,                  -- NULL for a seat that was absent
        payoff REAL,                   -- NULL until the round closes
        PRIMARY KEY (room, round, seat)
    ) WITHOUT ROWID
    """,
)


class StoreError(InputError):
    """The file cannot be read or written. Nothing in it was changed."""


class Store:
    """One connection, which a server's threads take in turn."""

    def __init__(self, file: Path) -> None:
        self._lock = threading.Lock()
        try:
            file.parent.mkdir(parents=True, exist_ok=True)
            self._db = sqlite3.connect(file, isolation_level=None, check_same_thread=False)
            self._db.execute("PRAGMA foreign_keys = ON")
        except (OSError, sqlite3.Error) as error:
            raise _unusable(error) from None
        with self.transaction() as db:
            (version,) = db.execute("PRAGMA user_version").fetchone()
            if version > len(MIGRATIONS):
                raise StoreError("the rooms were saved by a newer release of poicore: upgrade it")
            for number, script in enumerate(MIGRATIONS[version:], version + 1):
                for statement in (*script.split(";"), f"PRAGMA user_version = {number}"):
                    db.execute(statement)

    @contextmanager
    def transaction(self, writing: bool = True) -> Iterator[sqlite3.Connection]:
        try:
            with self._lock, self._db as db:
                db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
                yield db
        except sqlite3.Error as error:
            raise _unusable(error) from None


def _unusable(error: Exception) -> StoreError:
    return StoreError(
        f"the rooms' file, {FILE_NAME}, cannot be used ({getattr(error, 'strerror', error)}): "
        "the host can set POICORE_DATA to another folder"
    )


_opened = lru_cache(maxsize=4)(Store)


def default_store() -> Store:
    return _opened(data_folder() / FILE_NAME)
