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
from poicore.files.folders import data_folder

FILE_NAME = "classroom.sqlite3"


class StoreError(InputError):
    """The file cannot be read or written. Nothing in it was changed."""


class Store:
    """One connection to the rooms' file, which a server's threads take in turn."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.restored_at: float | None = None  # when the file was last found deleted, and put back
        self.on_change: Callable[[], object] | None = None  # called after each teacher's action
        self._lock = threading.RLock()
        self._transaction_depth = 0
        with _as_store_error():
            self._connect()

    @contextmanager
    def transaction(self, writing: bool = True) -> Iterator[sqlite3.Connection]:
        """Yield the connection, and make all of the block's changes or none.

        One transaction may lie inside another. With `writing`, the outermost one takes SQLite's
        write lock at once, and not at its first write.
        """
        with self._lock, _as_store_error():
            is_nested = self._transaction_depth > 0
            scope = self._savepoint() if is_nested else self._outermost_transaction(writing)
            with scope:
                self._transaction_depth += 1
                try:
                    yield self._db
                finally:
                    self._transaction_depth -= 1

    @contextmanager
    def try_lock(self) -> Iterator[bool]:
        """Hold the store for this thread if no other has it, and yield whether that worked."""
        acquired = self._lock.acquire(blocking=False)
        try:
            yield acquired
        finally:
            if acquired:
                self._lock.release()

    @contextmanager
    def _outermost_transaction(self, writing: bool) -> Iterator[None]:
        """Commit when the block ends, or roll back if it raises."""
        self._reconnect_if_file_changed()
        with self._db:
            self._db.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            yield

    @contextmanager
    def _savepoint(self) -> Iterator[None]:
        """Inside a transaction, roll back only this block's changes if it raises InputError."""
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

    def _connect(self) -> None:
        """Open the file, creating it or bringing its tables up to date if need be."""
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
        self._inode = self.file.stat().st_ino

    def _reconnect_if_file_changed(self) -> None:
        """Open the file afresh if it was replaced. If it was deleted, put it back first."""
        try:
            inode = self.file.stat().st_ino
        except FileNotFoundError:
            self._restore_deleted_file()
            inode = None
        if inode != self._inode:
            old_db = self._db
            self._connect()
            old_db.close()

    def _restore_deleted_file(self) -> None:
        """Write the file again from the open connection, which can still read the deleted one."""
        self.file.parent.mkdir(parents=True, exist_ok=True)
        partial_file = self.file.with_suffix(".partial")
        with closing(sqlite3.connect(partial_file)) as copy:
            self._db.backup(copy)
        partial_file.replace(self.file)
        self.restored_at = time.time()


def _migrate(db: sqlite3.Connection) -> None:
    """Run the migrations that this file has not had yet, all in one transaction."""
    with db:
        db.execute("BEGIN IMMEDIATE")
        (file_version,) = db.execute("PRAGMA user_version").fetchone()
        if file_version > len(MIGRATIONS):
            raise StoreError("the rooms were saved by a newer release of poicore: upgrade it")
        for version, script in enumerate(MIGRATIONS[file_version:], start=file_version + 1):
            for statement in script.split(";"):
                db.execute(statement)
            db.execute(f"PRAGMA user_version = {version}")


@contextmanager
def _as_store_error() -> Iterator[None]:
    """Turn a failure of the disk or of SQLite into a StoreError that says what to do."""
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", error)
        raise StoreError(
            f"the rooms' file, {FILE_NAME}, cannot be used ({cause}): "
            "the host can set POICORE_DATA to another folder"
        ) from None


_opening_lock = threading.Lock()  # lru_cache alone would let two threads each open a store


@lru_cache(maxsize=4)
def _shared_store(file: Path) -> Store:
    return Store(file)


def default_store() -> Store:
    """The store in the user's data folder, which the whole server shares."""
    with _opening_lock:
        return _shared_store(data_folder() / FILE_NAME)
