"""Kills a daemon, the database or the S3 server under three hosts, and checks what another finds."""

import random
import time

import workload
from control import Refused
from crashes import crash_under_load
from rig import Daemon
from servers import Servers
from systems import VAULTFS
from tools import call

HOSTS = 3


def crash_once(number, chance, daemons, programs, servers):
    victim = ["daemon", "database", "bucket"][number % 3]
    daemon = chance.choice(daemons)

    def crash():
        if victim == "daemon":
            daemon.kill()
            daemon.mount()
        else:
            servers.control("kill", victim)
            servers.control("start", victim)

    crash_under_load(programs, chance, crash, longest=2)
    for each in daemons:
        each.ask("sync")
    # Folders' names may be a second old.
    time.sleep(1)
    daemon.ask("fsck", "--full")
    for program in programs:
        program.daemon = chance.choice([each for each in daemons if each is not program.daemon])
        program.verify()


def run(scratch, backend, options):
    chance = random.Random(options.seed)
    daemons = [Daemon(scratch / f"vault{i}", scratch / f"drive{i}", backend, options) for i in range(HOSTS)]
    programs = workload.programs(daemons[0])
    with Servers(scratch).running() as servers:
        try:
            call(VAULTFS, "init", daemons[0].store, *servers.layout("soak"))
            for daemon in daemons:
                if not daemon.store.exists():
                    call(VAULTFS, "join", daemon.store, "--database", servers.database("soak"))
                (daemon.store / "settings.conf").write_text("pack.size = 256KiB\nsearch.background = false\n")
                daemon.mount()
            for number, program in enumerate(programs):
                program.daemon = daemons[number % HOSTS]
                program.set_up()
            for number in range(1, options.rounds + 1):
                try:
                    crash_once(number, chance, daemons, programs, servers)
                except (AssertionError, OSError, Refused) as error:
                    raise SystemExit(f"LOST in round {number} of seed {options.seed}: {error}") from error
        finally:
            for daemon in daemons:
                daemon.clean_up()
    return (f"{options.rounds} crashes, nothing lost of "
            f"{sum(each.acknowledgements for each in programs)} acknowledgements")
