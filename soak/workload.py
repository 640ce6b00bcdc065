"""Programs that write until a crash, and know what must be there after it.

Each has `step`, which does one thing, and `verify`, which checks the mount and goes on from what it
finds. `promise` records that all so far was acknowledged; it does nothing once the crash has begun.
"""

import functools
import json
import os
import random


def sync(path):
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@functools.cache
def body(number):
    """One of a few, so that writers keep deduplicating onto chunks that are being collected."""
    chance = random.Random(number)
    size = chance.choice([0, 100, 5000, 70_000, 400_000])
    return chance.randbytes(size) if number % 2 else chance.randbytes(size // 2).hex().encode()


class Program:
    def __init__(self, daemon, name):
        self.daemon, self.name = daemon, name
        self.done = self.promised = self.acknowledgements = 0
        self.counting = True

    @property
    def folder(self):
        return self.daemon.drive / self.name

    def set_up(self):
        self.folder.mkdir()

    def promise(self):
        if self.counting:
            self.promised = self.done
            self.acknowledgements += 1

    def resume_at(self, found):
        assert self.promised <= found <= self.done + 1, \
            f"{self.name}: step {self.promised} was acknowledged and {self.done} done; found {found}"
        self.done = found


class Saver(Program):
    """Saves some files in turn by write and rename, so any state but that of one moment shows."""

    FILES = 5

    @staticmethod
    def content(step):
        return body(step % 23) + b"%10d" % step

    def step(self, chance):
        step = self.done + 1
        (self.folder / "draft").write_bytes(self.content(step))
        (self.folder / "draft").rename(self.folder / f"file{step % self.FILES}")
        self.done = step
        if chance.random() < 0.2:
            sync(self.folder)
            self.promise()

    def state_of(self, folder):
        files = {path.name: path.read_bytes() for path in folder.glob("file*")}
        last = max((int(content[-10:]) for content in files.values()), default=0)
        steps = range(max(1, last - self.FILES + 1), last + 1)
        assert files == {f"file{step % self.FILES}": self.content(step) for step in steps}, \
            f"{folder} is not as it was after step {last}"
        return last

    def verify(self):
        self.resume_at(self.state_of(self.folder))


class Database(Program):
    """Overwrites blocks of one file in place."""

    BLOCKS = 61

    @staticmethod
    def block(step):
        return b"%16d" % step * 256

    def set_up(self):
        super().set_up()
        (self.folder / "data").write_bytes(self.block(0) * self.BLOCKS)

    def step(self, chance):
        with open(self.folder / "data", "r+b", buffering=0) as file:
            for _ in range(chance.randrange(1, 9)):
                os.pwrite(file.fileno(), self.block(self.done + 1), self.offset(self.done + 1))
                self.done += 1
            if chance.random() < 0.4:
                os.fsync(file.fileno())
                self.promise()

    def offset(self, step):
        return step * 17 % self.BLOCKS * 4096

    def verify(self):
        found = (self.folder / "data").read_bytes()
        last = max(int(found[at:at + 16]) for at in range(0, len(found), 4096))
        expected = bytearray(self.block(0) * self.BLOCKS)
        for step in range(max(1, last - self.BLOCKS), last + 1):
            expected[self.offset(step):self.offset(step) + 4096] = self.block(step)
        assert found == expected, f"the database is not as it was after step {last}"
        self.resume_at(last)


class Mover(Program):
    """Moves a tagged folder from one parent to another."""

    def place(self, step):
        return self.folder / f"side{step % 2}" / str(step)

    def set_up(self):
        self.place(1).parent.mkdir(parents=True)
        self.place(0).mkdir(parents=True)
        (self.place(0) / "inside").write_text("inside")
        os.setxattr(self.place(0), "user.xdg.tags", b"moving")

    def step(self, chance):
        self.place(self.done).rename(self.place(self.done + 1))
        self.done += 1
        if chance.random() < 0.1:
            self.daemon.ask("sync")
            self.promise()

    def verify(self):
        [found] = self.folder.glob("side*/*")
        assert (found / "inside").read_text() == "inside"
        assert os.listdir(self.daemon.drive / ".vault/tags/moving") == [found.name]
        self.resume_at(int(found.name))


class Keeper(Program):
    """Makes and deletes snapshots, prunes, collects and compacts."""

    def __init__(self, daemon, saver):
        super().__init__(daemon, "keeper")
        self.saver = saver
        self.snapshots = {}

    def step(self, chance):
        action = chance.choice(["snapshot", "snapshot", "prune", "gc", "compact"])
        if action == "prune":
            self.daemon.ask("prune", "--older-than", "0s", "--keep", "2", "--yes")
        elif action != "snapshot":
            self.daemon.ask(action)
        elif len(self.snapshots) > 2:
            name = next(iter(self.snapshots))
            del self.snapshots[name]
            self.daemon.ask("snapshot", "delete", name, "--yes")
        else:
            self.done += 1
            saved = self.saver.done
            self.daemon.ask("snapshot", "create", str(self.done))
            if self.counting:
                self.snapshots[str(self.done)] = saved
            self.promise()

    def verify(self):
        names = [each["name"] for each in json.loads(self.daemon.ask("snapshot", "list", "--json"))]
        assert set(self.snapshots) <= set(names), f"{list(self.snapshots)} were made; found {names}"
        for name in names:
            state = self.saver.state_of(self.daemon.drive / ".vault/snapshots" / name / self.saver.name)
            assert state >= self.snapshots.setdefault(name, state), f"snapshot {name} lacks saves"


class Brancher(Program):
    """Forks the tree, clones a folder on the branch, merges that back and deletes the branch."""

    NAMES = ["a", "b", "c"]

    def set_up(self):
        (self.folder / "0").mkdir(parents=True)
        for name in self.NAMES:
            (self.folder / "0" / name).write_bytes(body(5) + name.encode())

    def step(self, chance):
        for branch in json.loads(self.daemon.ask("branch", "list", "--json")):
            self.daemon.ask("branch", "delete", branch["name"], "--yes")
        self.daemon.ask("branch", "create", "work")
        self.daemon.ask("clone", "--branch", "work", f"/{self.name}/0", f"/{self.name}/{self.done + 1}")
        self.daemon.ask("branch", "merge", "work")
        self.done += 1
        self.promise()

    def verify(self):
        last = max(int(name) for name in os.listdir(self.folder))
        for name in self.NAMES:
            assert (self.folder / str(last) / name).read_bytes() == body(5) + name.encode(), "half a merge"
        self.resume_at(last)


def programs(daemon):
    saver = Saver(daemon, "saver")
    return [saver, Saver(daemon, "other"), Database(daemon, "database"), Mover(daemon, "mover"),
            Keeper(daemon, saver), Brancher(daemon, "brancher")]
