"""Large files, folders and trees: memory, and whether costs grow with the vault."""

import os
import random
import re
import threading
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from systems import Vault
from tools import disk_bytes, print_table, shell, timed

PER_FOLDER = 1000
SAMPLE = 20_000


@contextmanager
def mounted(vault, peaks):
    """Mounts, and notes the daemon's anonymous memory ten times a second."""
    vault.mount()
    done = threading.Event()

    def watch():
        while not done.wait(0.1):
            status = Path(f"/proc/{vault.pid}/status").read_text()
            peaks.append(int(re.search(r"RssAnon:\s*(\d+)", status)[1]) // 1024)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield
    finally:
        done.set()
        watcher.join()
    vault.finish()


def large_file(vault, inputs, peaks):
    # A byte swap makes each gibibyte different, so that none is deduplicated.
    stream = f"for i in 0 1 2 3 4 5 6 7 8 9; do tr a$i ${{i}}a < {inputs.noise()}; done"
    with mounted(vault, peaks):
        shell(f"({stream}) | dd of=large bs=1M iflag=fullblock status=none", vault.drive)
        copy = timed(lambda: shell("cp large copy", vault.drive))
    with mounted(vault, peaks):
        shell(f"cmp copy <({stream}); cat {inputs.noise()} > first", vault.drive)
    before = disk_bytes(vault.store)
    with mounted(vault, peaks):
        shell(f"cat {inputs.noise()} > second", vault.drive)
    yield "cp of 10 GiB in the mount", f"{copy:.2f} s"
    yield "a second copy of 1 GiB adds", f"{(disk_bytes(vault.store) - before) / 2**20:.2f} MiB"


def large_folder(vault, _inputs, peaks):
    names = {f"file-{i}" for i in range(200_000)}
    with mounted(vault, peaks):
        for name in names:
            (vault.drive / name).write_text(name)
    with mounted(vault, peaks):
        assert set(os.listdir(vault.drive)) == names
        assert all((vault.drive / name).read_text() == name for name in names)
    yield "200,000 entries in one folder", "read back"


def kernel_tree(vault, inputs, peaks):
    listing = "find . -printf '%p %y %m %T@ %C@ %i\\n' | sort"
    with mounted(vault, peaks):
        shell(f"tar -xf {inputs.whole_tar()}", vault.drive)
        before = shell(listing, vault.drive)
    with mounted(vault, peaks):
        assert shell(listing, vault.drive) == before
        shell(f"tar -xf {inputs.whole_tar()}; diff -r linux-source-6.1 drive/linux-source-6.1",
              vault.home)
    yield "all of linux-source-6.1, remounted", "identical"


def create_files(drive, start, end):
    for number in range(start, end):
        folder = f"{drive}/{number // PER_FOLDER}"
        if number % PER_FOLDER == 0:
            os.mkdir(folder)
        file = os.open(f"{folder}/{number}", os.O_WRONLY | os.O_CREAT)
        os.write(file, b"%d" % number)
        os.close(file)


def read_files(drive, count, seed):
    for number in random.Random(seed).sample(range(count), SAMPLE):
        file = os.open(f"{drive}/{number // PER_FOLDER}/{number}", os.O_RDONLY)
        assert os.read(file, 100) == b"%d" % number
        os.close(file)


def costs_at(vault, count, peaks):
    """Adds SAMPLE files three times, and returns seconds by what they were spent on."""
    costs = {}
    with mounted(vault, peaks):
        costs["create a file"] = median(
            timed(lambda: (create_files(vault.drive, start, start + SAMPLE), vault.ask("sync")))
            for start in range(count, count + 3 * SAMPLE, SAMPLE)) / SAMPLE
    with mounted(vault, peaks):
        costs["read a random file"] = timed(lambda: read_files(vault.drive, count, 1)) / SAMPLE
        time.sleep(2)
        costs["status"] = median(timed(lambda: vault.run("status")) for _ in range(9))
        costs["snapshot create, in the daemon"] = median(
            timed(lambda: vault.ask("snapshot", "create", f"{count}-{i}")) for i in range(9))
    mounts = []
    for _ in range(5):
        mounts.append(timed(vault.mount))
        vault.finish()
    return {**costs, "mount": median(mounts)}


def million_files(vault, _inputs, peaks):
    made, costs = 0, []
    for count in (100_000, 1_000_000):
        with mounted(vault, peaks):
            create_files(vault.drive, made, count)
        costs.append(costs_at(vault, count, peaks))
        made = count + 3 * SAMPLE
    for name, small in costs[0].items():
        large = costs[1][name]
        yield (f"{name}, with 100,000 and 1,000,000 files",
               f"{small * 1000:.3g} and {large * 1000:.3g} ms ({large / small:.2f})")


def run(scratch, inputs, options):
    vaults = [Vault(scratch, backend) for backend in ("lmdb", "sqlite")]
    vaults = [vault for vault in vaults if re.search(options.systems, vault.name)]
    rows = {}
    for group in (large_file, large_folder, kernel_tree, million_files):
        for vault in vaults if re.search(options.only, group.__name__) else []:
            peaks = []
            with vault.fresh():
                for name, figure in group(vault, inputs, peaks):
                    rows.setdefault(name, []).append(figure)
            memory = f"peak anonymous memory, {group.__name__.replace('_', ' ')}"
            rows.setdefault(memory, []).append(f"{max(peaks)} MiB")
    print_table([["", *(vault.backend for vault in vaults)]]
                + [[name, *figures] for name, figures in rows.items()])
