"""Syncing the tree from a folder, beside restic backup. Each time includes the program's start."""

import os
import shutil
import statistics

from systems import Vault
from tools import call, print_table, shell, timed

RUNS = ["first", "nothing changed"]


def twice(action):
    os.sync()
    return [timed(action) for _ in RUNS]


def restic(scratch, tree):
    environment = {**os.environ, "RESTIC_PASSWORD": "bench", "RESTIC_REPOSITORY": str(scratch / "restic/store"),
                   "RESTIC_CACHE_DIR": str(scratch / "restic/cache")}
    call("restic", "init", env=environment)
    times = twice(lambda: call("restic", "backup", "--quiet", tree, env=environment))
    shutil.rmtree(scratch / "restic")
    return times


def vaultfs(scratch, tree, mounted):
    with Vault(scratch).fresh() as vault:
        vault.run("source", "add", "tree", tree, "/tree")
        if mounted:
            vault.mount()
        times = twice(lambda: vault.run("source", "sync"))
        if mounted:
            vault.finish()
    return times


def run(scratch, inputs, options):
    tree = scratch / "tree"
    tree.mkdir()
    shell(f"tar -xf {inputs.tree_tar()}", tree)
    systems = {"restic": lambda: restic(scratch, tree),
               "vaultfs, not mounted": lambda: vaultfs(scratch, tree, False),
               "vaultfs, mounted": lambda: vaultfs(scratch, tree, True)}
    rounds = [{name: measure() for name, measure in systems.items()} for _ in range(options.rounds)]
    medians = {name: [statistics.median(each[name][i] for each in rounds) for i in range(len(RUNS))]
               for name in systems}
    print_table([["", *RUNS], *([name, *(f"{own:.2f} ({own / peer:.2f})" for own, peer in zip(times, medians["restic"]))]
                                for name, times in medians.items())])
