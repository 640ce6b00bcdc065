"""Reading a branch of a branch of a branch beside the main tree, and clone beside cp -a."""

import os
import random
from collections import defaultdict
from statistics import median

from systems import VAULTFS, Vault
from tools import call, drop_caches, print_table, shell, timed

DEPTH = 3
CHANGED_FILES = 100
READS = {"find -ls": "find . -ls > /dev/null", "read it with tar": "tar -c . | cat > /dev/null"}


def mount(vault, branch):
    call(VAULTFS, "mount", "--branch", branch, vault.store, vault.drive)
    vault.pid = vault.run("status")["pid"]


def grow_branches(vault):
    """Each level changes some files of its own, so that a read has to look at every one."""
    chance = random.Random(1)
    parent = "main"
    for level in range(1, DEPTH + 1):
        vault.run("branch", "create", f"level{level}", "--from", parent)
        parent = f"level{level}"
        mount(vault, parent)
        files = sorted(os.path.join(folder, name) for folder, _, names in os.walk(vault.drive) for name in names)
        for path in chance.sample(files, CHANGED_FILES):
            with open(path, "a") as file:
                file.write(parent)
        vault.finish()
    return parent


def run(scratch, inputs, options):
    seconds = defaultdict(lambda: ([], []))
    with Vault(scratch).fresh() as vault:
        vault.run("config", "set", "search.background", "false")
        vault.mount()
        shell(f"mkdir tree; tar -C tree -xf {inputs.tree_tar()}", vault.drive)
        vault.finish()
        deepest = grow_branches(vault)
        for _ in range(options.rounds):
            for name, script in READS.items():
                for side, branch in enumerate([deepest, "main"]):
                    drop_caches()
                    mount(vault, branch)
                    seconds[f"{name}, cold: {DEPTH} levels deep, and main"][side].append(
                        timed(lambda text=script: shell(text, vault.drive)))
                    vault.finish()
        vault.mount()
        for turn in range(options.rounds):
            for side, script in enumerate([f"{VAULTFS} clone tree clone{turn}", f"cp -a tree copy{turn}; sync ."]):
                seconds["clone, and cp -a"][side].append(timed(lambda text=script: shell(text, vault.drive)))
            seconds["clone without the program's start, and cp -a"][0].append(
                timed(lambda number=turn: vault.ask("clone", "/tree", f"/direct{number}")))
        seconds["clone without the program's start, and cp -a"][1].extend(seconds["clone, and cp -a"][1])
        vault.finish()
    print_table([["", "seconds", "seconds", "share"],
                 *([name, f"{median(own):.2f}", f"{median(peer):.2f}", f"{median(own) / median(peer):.3f}"]
                   for name, (own, peer) in seconds.items())])
