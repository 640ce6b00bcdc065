"""What a tree and twenty small edits take on disk, beside restic and borg."""

import os
import random
from contextlib import contextmanager

from systems import Vault
from tools import call, disk_bytes, print_table, shell

EDITS = 20


@contextmanager
def vault(scratch, backend):
    """Yields a function that runs a script in the folder, saves the result and returns the size."""
    with Vault(scratch, backend).fresh() as system:
        def save(script):
            system.mount()
            shell(script, system.drive)
            system.finish()
            return disk_bytes(system.store)

        yield save


@contextmanager
def backup(scratch, init, create):
    source, store = scratch / "source", scratch / "repository"
    source.mkdir()
    settings = {**os.environ, "RESTIC_PASSWORD": "bench", "RESTIC_REPOSITORY": str(store),
                "BORG_REPO": str(store), "HOME": str(scratch / "home")}
    call(*init.split(), env=settings)

    def save(script):
        shell(script, source)
        call(*create.split(), env=settings, cwd=source)
        return disk_bytes(store)

    yield save
    call("rm", "-rf", source, store, scratch / "home")


def cost_of_edit(save, scratch, inputs):
    data, chosen = inputs.tree_tar().read_bytes(), random.Random(1)
    sizes = []
    for _ in range(EDITS + 1):
        (scratch / "edited").write_bytes(data)
        sizes.append(save(f"cp {scratch}/edited tree.tar"))
        at = chosen.randrange(len(data))
        data = data[:at] + chosen.randbytes(100) + data[at:]
    return (sizes[-1] - sizes[0]) / EDITS


def run(scratch, inputs, _options):
    stores = {
        "borg, zstd": lambda: backup(scratch, "borg init -e none",
                                     "borg create -C zstd ::{now:%s.%f} ."),
        "restic": lambda: backup(scratch, "restic -q init", "restic -q backup ."),
        "vaultfs, lmdb": lambda: vault(scratch, "lmdb"),
        "vaultfs, sqlite": lambda: vault(scratch, "sqlite"),
    }
    rows, borg = [["", "the tree, MiB", "share of borg", "an insertion, kB"]], None
    for name, store in stores.items():
        with store() as save:
            tree = save(f"tar -xf {inputs.tree_tar()}")
        with store() as save:
            edit = cost_of_edit(save, scratch, inputs)
        borg = borg or tree
        rows.append([name, f"{tree / 2**20:.1f}", f"{tree / borg:.2f}", f"{edit / 1000:.0f}"])
    print_table(rows)
