"""Everyday workloads on each system in turn, as medians and as shares of gocryptfs's time."""

import multiprocessing
import os
import random
import re
import sys
from collections import defaultdict
from statistics import median

import habits
from systems import all_systems
from tools import call, drop_caches, print_table, shell, timed

PAGE = 4096
CLIENT_FILES = 2000
PEER = "gocryptfs"


def cold(system, *warm_files):
    """A new mount, and nothing of the store in memory. Programs and inputs are read back in."""
    drop_caches()
    system.mount()
    shell("tar --version; find --version; xargs --version; cat /dev/null; rm --version; "
          "dd --version; fusermount3 -V", system.home)
    for file in warm_files:
        shell(f"cat {file} > /dev/null", system.home)


def written(system, action):
    return timed(lambda: (action(), system.finish()))


def small_files(system, inputs):
    def script(text):
        return lambda: shell(text, system.drive)

    cold(system, inputs.tree_tar())
    yield "unpack the tree", written(system, script(f"tar -xf {inputs.tree_tar()}"))
    for name, text in (("find -ls", "find . -ls > /dev/null"),
                       ("read it with tar", "tar -c . | cat > /dev/null"),
                       ("read it with cat", "find . -type f -print0 | xargs -0 cat > /dev/null")):
        cold(system)
        yield f"{name}, cold", timed(script(text))
        yield f"{name}, warm", timed(script(text))
        system.finish()
    cold(system)
    yield "rm -rf, cold", written(system, script("rm -rf Documentation fs"))


def git(system, inputs):
    cold(system, f"{inputs.repository()}/objects/pack/*")
    shell("git --version", system.home)
    yield "git clone", written(system, lambda: call("git", "clone", "-q", inputs.repository(), system.drive / "work"))
    # The first look may rewrite the index, for files that are as young as it is.
    system.mount()
    call("git", "status", cwd=system.drive / "work")
    system.finish()
    cold(system)
    for state in "cold", "warm":
        yield f"git status, {state}", timed(lambda: call("git", "status", cwd=system.drive / "work"))
    system.finish()


def small_file_client(folder):
    chance = random.Random(folder.name)
    folder.mkdir()
    for number in range(CLIENT_FILES):
        (folder / "draft").write_bytes(chance.randbytes(chance.randrange(1, 4 * PAGE)))
        (folder / "draft").rename(folder / str(number))
    for number, path in enumerate(list(folder.iterdir())):
        assert len(path.read_bytes()) == path.stat().st_size
        if number % 2:
            path.unlink()


def four_clients(system, _):
    cold(system)
    with multiprocessing.Pool(4) as clients:
        folders = [system.drive / name for name in "abcd"]
        yield "four clients", written(system, lambda: clients.map(small_file_client, folders))
        # Leaving the block alone would signal the workers, and one can miss that and hang.
        clients.close()
        clients.join()


def large_file(system, inputs):
    path = system.drive / "large"
    pages = inputs.noise().stat().st_size // PAGE

    def random_reads():
        chosen = random.Random(1)
        with open(path, "rb", buffering=0) as file:
            for _ in range(10_240):
                os.pread(file.fileno(), PAGE, chosen.randrange(pages) * PAGE)

    def random_writes():
        chosen = random.Random(2)
        with open(path, "r+b", buffering=0) as file:
            for count in range(1, 2049):
                os.pwrite(file.fileno(), chosen.randbytes(PAGE), chosen.randrange(pages) * PAGE)
                if count % 16 == 0:
                    os.fsync(file.fileno())

    def dd(*words):
        return lambda: call("dd", "bs=1M", "status=none", *words)

    cold(system, inputs.noise())
    yield "write 1 GiB", written(system, dd(f"if={inputs.noise()}", f"of={path}", "conv=fsync"))
    for name, action in (("read it, cold", dd(f"if={path}", "of=/dev/null")),
                         ("random reads, cold", random_reads)):
        cold(system)
        yield name, timed(action)
        system.finish()
    cold(system)
    yield "random writes", written(system, random_writes)


def programs(system, _):
    for number, (name, workload) in enumerate(habits.WORKLOADS.items()):
        cold(system)
        folder = system.drive / str(number)
        folder.mkdir()
        yield name, written(system, lambda: workload(folder))


def run(scratch, inputs, options):
    systems = [each for each in all_systems(scratch)
               if each.name == PEER or re.search(options.systems, each.name)]
    groups = [each for each in (small_files, git, four_clients, large_file, programs)
              if re.search(options.only, each.__name__)]
    seconds = defaultdict(lambda: defaultdict(list))
    for turn in range(options.rounds):
        for group in groups:
            for system in systems[turn % len(systems):] + systems[:turn % len(systems)]:
                print(f"round {turn + 1}: {group.__name__} on {system.name}", file=sys.stderr)
                with system.fresh():
                    for workload, taken in group(system, inputs):
                        seconds[workload][system.name].append(taken)

    def cell(times, name):
        share = median(times[name]) / median(times[PEER])
        return f"{median(times[name]):.2f}" + ("" if name == PEER else f" ({share:.2f})")

    names = [system.name for system in systems]
    print_table([["seconds (share)", *names]]
                + [[workload, *(cell(times, name) for name in names)]
                   for workload, times in seconds.items()])
