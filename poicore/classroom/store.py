"""The SQLite file that holds every room. A change is on disk by the time its transaction ends."""

import sqlite3
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import lru_cache
from pathlib import Path

from poicore.classroom.schema import MIGRATIONS
from poicore.errors import InputError
from poicore.files.locations import data_folder

FILE_NAME = "classroom.sqlite3"


class StoreError(InputError):
    """The file cannot be read or written. Nothing in it was changed."""


class Store:
    """One connection, which a server's threads take in turn."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.rescued_at: float | None = None  # when the file was last found deleted, and put back
        self.on_change: Callable[[], object] | None = None  # told after each teacher's action
        self._lock = threading.RLock()
        self._depth = 0
        with _explained():
            self._open()

    @contextmanager
    def transaction(self, writing: bool = True) -> Iterator[sqlite3.Connection]:
        """All of the block's changes are made, or none. One transaction may lie inside another."""
        with self._lock, _explained():
            scope = self._inner() if self._depth else self._outermost(writing)
            with scope:
                self._depth += 1
                try:
                    yield self._db
                finally:
                    self._depth -= 1

    @contextmanager
    def if_free(self) -> Iterator[bool]:
        """Keep the store for this thread, unless another has it. Yields whether it was free."""
        free = self._lock.acquire(blocking=False)
        try:
            yield free
        finally:
            if free:
                self._lock.release()

    @contextmanager
    def _outermost(self, writing: bool) -> Iterator[None]:
        self._follow_the_file()
        with self._db:
            self._db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            yield

    @contextmanager
    def _inner(self) -> Iterator[None]:
        if not self._db.in_transaction:  # SQLite has given up the outer one, as on a full disk
            raise sqlite3.OperationalError("a write failed")
        self._db.execute("SAVEPOINT inner")
        try:
            yield
        except InputError:  # any other error ends the outer transaction as well
            self._db.execute("ROLLBACK TO inner")
            self._db.execute("RELEASE inner")
            raise
        self._db.execute("RELEASE inner")

    def _open(self) -> None:
        self.file.parent.mkdir(parents=True, exist_ok=True)
        db = sqlite3.connect(self.file, isolation_level=None, check_same_thread=False)
        try:
            db.execute("PRAGMA foreign_keys = ON")
            _migrate(db)
            # Cheaper than making and deleting a journal at each tap. Unlike a write-ahead log, it
            # leaves every room in the one file.
            db.execute("PRAGMA journal_mode = TRUNCATE")
        except (sqlite3.Error, StoreError):
            db.close()
            raise
        self._db = db
        self._identity = self.file.stat().st_ino

    def _follow_the_file(self) -> None:
        """Open the file afresh if it was replaced. If it was deleted, put it back first."""
        try:
            identity = self.file.stat().st_ino
        except FileNotFoundError:
            self._write_back()
            identity = None
        if identity != self._identity:
            old = self._db
            self._open()
            old.close()

    def _write_back(self) -> None:
        """An open connection can still read a deleted file, so no room need be lost."""
        self.file.parent.mkdir(parents=True, exist_ok=True)
        partial = self.file.with_suffix(".partial")
        with closing(sqlite3.connect(partial)) as copy:
            self._db.backup(copy)
        partial.replace(self.file)
        self.rescued_at = time.time()


def _migrate(db: sqlite3.Connection) -> None:
    with db:
        db.execute("BEGIN IMMEDIATE")
        (version,) = db.execute("PRAGMA user_version").fetchone()
        if version > len(MIGRATIONS):
            raise StoreError("the rooms were saved by a newer release of poicore: upgrade it")
        for number, script in enumerate(MIGRATIONS[version:], version + 1):
            for statement in script.split(";"):
                db.execute(statement)
            db.execute(f"PRAGMA user_version = {number}")


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", error)
        raise StoreError(
            f"the rooms' file, {FILE_NAME}, cannot be used ({cause}): "
            "the host can set POICORE_DATA to another folder"
        ) from None


_opening = threading.Lock()


@lru_cache(maxsize=4)
def _opened(file: Path) -> Store:
    return Store(file)


def default_store() -> Store:
    """The store in the user's data folder, which the whole server shares."""
    with _opening:
        return _opened(data_folder() / FILE_NAME)
