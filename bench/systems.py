"""The file systems under test. Each keeps its data in `store` and shows it at `drive`."""

import json
import os
import select
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import control
from tools import LIMIT_SECONDS, call, sync_disk

VAULTFS = Path(__file__).resolve().parent.parent / "target/app/vaultfs"


class Plain:
    """The disk itself."""

    name = "ext4"

    def __init__(self, scratch):
        self.home = scratch / "system"
        self.store = self.drive = self.home / "store"

    @contextmanager
    def fresh(self):
        self.store.mkdir(parents=True)
        self.drive.mkdir(exist_ok=True)
        try:
            self.create()
            yield self
        finally:
            if os.path.ismount(self.drive):
                subprocess.run(["fusermount3", "-uz", self.drive], check=False)
            shutil.rmtree(self.home)

    def create(self):
        pass

    def mount(self):
        pass

    def finish(self):
        """Returns when any daemon has exited and the disk is synced."""
        sync_disk(self.home)


class Fuse(Plain):
    def __init__(self, scratch):
        super().__init__(scratch)
        self.drive = self.home / "drive"
        self.pid = None

    def mount(self):
        call(*self.command())
        self.pid = int(call("pgrep", "-nf", f"{self.store} {self.drive}"))

    def finish(self):
        daemon = os.pidfd_open(self.pid)
        call("fusermount3", "-u", self.drive)
        ended, _, _ = select.select([daemon], [], [], LIMIT_SECONDS)
        os.close(daemon)
        assert ended, f"{self.name} did not exit"
        super().finish()


class Bindfs(Fuse):
    name = "bindfs"

    def command(self):
        return ["bindfs", self.store, self.drive]


class Gocryptfs(Fuse):
    name = "gocryptfs"

    def create(self):
        call("gocryptfs", "-q", "-init", "-scryptn=10", "-extpass=echo bench", self.store)

    def command(self):
        # Its daemon would keep the pipe that call() reads.
        return ["sh", "-c", 'gocryptfs -q -nosyslog -extpass="echo bench" "$@" >/dev/null', "sh",
                self.store, self.drive]


class Vault(Fuse):
    def __init__(self, scratch, backend="lmdb", adapter="libfuse3"):
        super().__init__(scratch)
        self.backend, self.adapter = backend, adapter
        self.name = f"{backend} {adapter}"

    def create(self):
        call(VAULTFS, "init", self.store, "--backend", self.backend)

    def command(self):
        return [VAULTFS, "mount", "--adapter", self.adapter, self.store, self.drive]

    def ask(self, *words):
        return control.ask(self.store, *words)

    def run(self, *words):
        return json.loads(call(VAULTFS, *words, "--json", "--vault", self.store))


def all_systems(scratch):
    vaults = [Vault(scratch, backend, adapter)
              for adapter in ("libfuse3", "jnr-fuse") for backend in ("lmdb", "sqlite")]
    return [Plain(scratch), Bindfs(scratch), Gocryptfs(scratch), *vaults]
