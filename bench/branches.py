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


def clones(scratch, name, tar, rounds):
    command, inside, peer = [], [], []
    with Vault(scratch).fresh() as vault:
        vault.run("config", "set", "search.background", "false")
        vault.mount()
        shell(f"mkdir tree; tar -C tree -xf {tar}; sync .", vault.drive)
        for turn in range(rounds):
            command.append(timed(lambda n=turn: shell(f"{VAULTFS} clone tree clone{n}", vault.drive)))
            inside.append(timed(lambda n=turn: vault.ask("clone", "/tree", f"/direct{n}")))
            peer.append(timed(lambda n=turn: shell(f"cp -a tree copy{n}; sync .", vault.drive)))
        vault.finish()
    return {f"clone of {name}, and cp -a": (command, peer),
            f"clone of {name} in the daemon, and cp -a": (inside, peer)}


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
    for name, tar in ("the tree", inputs.tree_tar()), ("the whole kernel", inputs.whole_tar()):
        seconds.update(clones(scratch, name, tar, options.rounds))
    print_table([["", "seconds", "seconds", "share"],
                 *([name, f"{median(own):.2f}", f"{median(peer):.2f}", f"{median(own) / median(peer):.3f}"]
                   for name, (own, peer) in seconds.items())])
