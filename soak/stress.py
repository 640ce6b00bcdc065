"""Many clients of mixed work beside stress-ng, and a look for hangs and leaks afterwards."""

import errno
import json
import multiprocessing
import os
import random
import re
import shutil
import subprocess
import time
from pathlib import Path

from rig import Daemon
from systems import VAULTFS
from tools import call

CLIENTS = 32
HANG_SECONDS = 120
MAX_LIVE_HEAP = 96 << 20
STRESSORS = ("access chmod chown copy-file dentry dir dirdeep dirmany dup fallocate fcntl filename "
             "flock hdd iomix link lockf mknod readahead rename seek symlink sync-file touch utime "
             "xattr").split()
SMALLER = ("--copy-file-bytes 128m --dirdeep-inodes 300 --dirmany-bytes 1k --fallocate-bytes 8m "
           "--hdd-bytes 8m --iomix-bytes 8m --readahead-bytes 8m --seek-size 8m "
           "--sync-file-bytes 8m").split()
RACES = {errno.ENOENT, errno.EEXIST, errno.ENOTEMPTY, errno.EISDIR, errno.ENOTDIR, errno.ESTALE,
         errno.EINVAL, errno.EPERM}


def own_work(folder, files, chance):
    """In a folder of the client's own, where every byte is known."""
    name = f"f{chance.randrange(12)}"
    path, action = folder / name, chance.randrange(5)
    if name not in files or action == 0:
        files[name] = chance.randbytes(chance.choice([0, 300, 9000, 200_000]))
        (folder / "draft").write_bytes(files[name])
        (folder / "draft").rename(path)
    elif action == 1:
        offset, patch = chance.randrange(len(files[name]) + 1), chance.randbytes(3000)
        with open(path, "r+b", buffering=0) as file:
            os.pwrite(file.fileno(), patch, offset)
            if chance.random() < 0.2:
                os.fsync(file.fileno())
        files[name] = files[name][:offset] + patch + files[name][offset + len(patch):]
    elif action == 2:
        path.unlink()
        del files[name]
    else:
        with open(path, "rb") as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
            assert file.read() == files[name], path
        assert sorted(os.listdir(folder)) == sorted(files), folder


def shared_work(drive, chance):
    """On names that all clients fight over."""
    first, second = (drive / "shared" / f"d{chance.randrange(4)}" / f"n{chance.randrange(6)}"
                     for _ in range(2))
    try:
        chance.choice([
            first.parent.mkdir, first.parent.rmdir, first.mkdir, first.rmdir, first.unlink,
            first.read_bytes, lambda: first.write_text("shared"), lambda: first.rename(second),
            lambda: os.link(first, second), lambda: os.listdir(first.parent),
            lambda: os.setxattr(first, "user.xdg.tags", b"busy"),
            lambda: os.listdir(drive / ".vault/tags/busy")])()
    except OSError as error:
        if error.errno not in RACES:
            raise


def client(drive, number, seed, until, steps):
    chance, files = random.Random(seed * CLIENTS + number), {}
    folder = drive / f"client{number}"
    folder.mkdir()
    while time.monotonic() < until:
        if chance.random() < 0.5:
            own_work(folder, files, chance)
        else:
            shared_work(drive, chance)
        steps[number] += 1
    shutil.rmtree(folder)


def run_stressors(daemon, seconds):
    """Two at a time, with the vault's own maintenance between them."""
    pairs = list(zip(STRESSORS[::2], STRESSORS[1::2]))[:max(1, seconds // 4)]
    for first, second in pairs:
        call("stress-ng", f"--{first}", 1, f"--{second}", 1, *SMALLER, "--verify", "--quiet",
             "--timeout", max(1, seconds // len(pairs) - 2), "--temp-path", daemon.drive / "stress-ng")
        daemon.ask("prune", "--older-than", "0s", "--keep", "1", "--yes")


def resources(daemon):
    jcmd = Path(os.readlink(f"/proc/{daemon.pid}/exe")).with_name("jcmd")
    heap = int(call(jcmd, daemon.pid, "GC.class_histogram").split()[-1])
    status = Path(f"/proc/{daemon.pid}/status").read_text()
    return {"descriptors": len(os.listdir(f"/proc/{daemon.pid}/fd")),
            "threads": int(re.search(r"Threads:\s+(\d+)", status)[1]), "live heap": heap,
            "inodes": json.loads(daemon.ask("fsck", "--full", "--json"))["inodes"]}


def load(daemon, options):
    steps = multiprocessing.Array("q", CLIENTS, lock=False)
    until = time.monotonic() + options.seconds
    for name in "shared", "stress-ng":
        (daemon.drive / name).mkdir()
    workers = [multiprocessing.Process(target=client, args=(daemon.drive, number, options.seed, until, steps),
                                       daemon=True) for number in range(CLIENTS)]
    workers.append(multiprocessing.Process(target=run_stressors, args=(daemon, options.seconds), daemon=True))
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join(max(0, until + HANG_SECONDS + options.seconds / 4 - time.monotonic()))
        assert worker.exitcode == 0, "a client hangs" if worker.is_alive() else "a client failed"
    assert min(steps) > 0, "a client starved"
    subprocess.run(["rm", "-rf", daemon.drive / "shared", daemon.drive / "stress-ng"], check=True)
    return sum(steps)


def run(scratch, backend, options):
    daemon = Daemon(scratch / "vault", scratch / "drive", backend, options)
    try:
        daemon.mount()
        before = resources(daemon)
        steps = load(daemon, options)
        daemon.ask("prune", "--older-than", "0s", "--keep", "1", "--yes")
        daemon.ask("compact")
        after = resources(daemon)
        assert after["inodes"] == before["inodes"], after
        assert not list((daemon.store / "packs").glob("*/*")), "packs are left in an empty vault"
        # Pools keep some of both: 64 threads for requests, and 8 connections to SQLite.
        assert after["descriptors"] < before["descriptors"] + 48, (before, after)
        assert after["threads"] < before["threads"] + 80, (before, after)
        assert after["live heap"] < MAX_LIVE_HEAP, (before, after)
        daemon.check_log()
        call(VAULTFS, "unmount", daemon.drive)
        daemon.pid = None
    finally:
        daemon.clean_up()
    return f"{steps} steps of {CLIENTS} clients; before {before}, after {after}"
