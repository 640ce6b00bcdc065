"""Cuts the power, or kills the daemon, at random moments, and checks what is left."""

import random
import threading
import time

import workload
from control import Refused
from rig import Daemon, Disk


def work(program, chance, pause, errors):
    try:
        while program.counting:
            program.step(chance)
            time.sleep(chance.random() * pause)
    except (OSError, Refused) as error:
        if program.counting:
            errors.append(error)


def crash_under_load(programs, chance, crash, longest=0.5):
    """In some rounds the programs are slow, so that the crash also finds the vault between commits."""
    pause = chance.choice([0.002, 0.002, 0.05])
    errors = []
    threads = [threading.Thread(target=work, args=(each, random.Random(chance.random()), pause, errors))
               for each in programs]
    for program, thread in zip(programs, threads):
        program.counting = True
        thread.start()
    time.sleep(chance.uniform(0.02, longest))
    # An fsync that overlaps the crash can report success, so counting stops first.
    for program in programs:
        program.counting = False
    crash()
    for thread in threads:
        thread.join(60)
        assert not thread.is_alive(), "a program hangs"
    assert not errors, errors


def soak(daemon, options, crash, recover):
    chance = random.Random(options.seed)
    programs = workload.programs(daemon)
    try:
        daemon.mount()
        daemon.ask("config", "set", "pack.size", "256KiB")
        daemon.ask("config", "set", "search.background", "false")
        for program in programs:
            program.set_up()
        daemon.ask("sync")
        for number in range(1, options.rounds + 1):
            crash_under_load(programs, chance, crash)
            recover()
            daemon.mount()
            try:
                daemon.ask("fsck", "--full")
                for program in programs:
                    program.verify()
            except (AssertionError, OSError, Refused) as error:
                raise SystemExit(f"LOST in round {number} of seed {options.seed}: {error}") from error
    finally:
        daemon.clean_up()
    return (f"{options.rounds} crashes, nothing lost of "
            f"{sum(each.acknowledgements for each in programs)} acknowledgements")


def kill(scratch, backend, options):
    daemon = Daemon(scratch / "vault", scratch / "drive", backend, options)
    return soak(daemon, options, daemon.kill, daemon.check_log)


def power(scratch, backend, options):
    disk = Disk(scratch)
    daemon = Daemon(disk.path / "vault", scratch / "drive", backend, options)

    def cut():
        disk.cut_power()
        daemon.kill()

    def restart():
        disk.unmount()
        disk.mount()

    try:
        return soak(daemon, options, cut, restart)
    finally:
        disk.unmount()
