"""Small writes as ordinary programs make them: logs, databases and mail."""

import os
import random
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path

MESSAGE_LINES = 80


def log_lines() -> Iterator[bytes]:
    """Lines of about 50 bytes, the same in every run."""
    chance = random.Random(3)
    for request in range(1 << 30):
        yield b"2030-01-01T00:00:00 request %d took %d us\n" % (request, chance.randrange(1_000_000))


def server_log(folder: Path) -> None:
    descriptor = os.open(folder / "server.log", os.O_WRONLY | os.O_CREAT | os.O_APPEND)
    for line in islice(log_lines(), 100_000):
        os.write(descriptor, line)
    os.close(descriptor)


def script_log(folder: Path) -> None:
    for line in islice(log_lines(), 20_000):
        with (folder / "script.log").open("ab") as log:
            log.write(line)


def database(folder: Path, journal: str, commits: int) -> None:
    chance = random.Random(4)
    with closing(sqlite3.connect(folder / "data.sqlite", isolation_level=None)) as connection:
        connection.execute(f"PRAGMA journal_mode = {journal}")
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("CREATE TABLE readings (place PRIMARY KEY, sample)")
        for _ in range(commits):
            connection.execute("INSERT INTO readings VALUES (?, ?)", (chance.random(), chance.randbytes(200)))


def mail(folder: Path) -> None:
    """Each message is synced, moved into the mailbox, and made to stay there by a sync of that."""
    drafts, mailbox = folder / "tmp", folder / "new"
    drafts.mkdir()
    mailbox.mkdir()
    lines = log_lines()
    mailbox_descriptor = os.open(mailbox, os.O_RDONLY)
    for name in map(str, range(1000)):
        descriptor = os.open(drafts / name, os.O_WRONLY | os.O_CREAT)
        os.write(descriptor, b"".join(islice(lines, MESSAGE_LINES)))
        os.fsync(descriptor)
        os.close(descriptor)
        (drafts / name).rename(mailbox / name)
        os.fsync(mailbox_descriptor)
    os.close(mailbox_descriptor)


WORKLOADS: dict[str, Callable[[Path], None]] = {
    "append to an open log": server_log,
    "reopen a log for each line": script_log,
    "SQLite with a journal": lambda folder: database(folder, "DELETE", 500),
    "SQLite in WAL mode": lambda folder: database(folder, "WAL", 2000),
    "deliver mail": mail,
}
