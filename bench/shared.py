"""A shared vault beside its own servers: pgbench, and a plain transfer with the SDK."""

import os
import re
import socket
import subprocess
import threading
import time
from pathlib import Path
from statistics import median

from servers import Servers
from systems import VAULTFS, Vault
from tools import call, print_table, timed

FILES = 3000
SAMPLES = 200


class Shared(Vault):
    def __init__(self, scratch, layout):
        super().__init__(scratch, "postgres")
        self.layout = layout

    def create(self):
        call(VAULTFS, "init", self.store, *self.layout)


def create(path):
    os.close(os.open(path, os.O_CREAT | os.O_WRONLY))


def creates(scratch, servers, turn):
    pgbench = os.environ["PGBIN"] + "/pgbench"
    call(pgbench, "-i", "-q", stderr=subprocess.DEVNULL)
    peer = float(re.search(rb"tps = ([\d.]+)", call(pgbench, "-N", "-n", "-T", "5")).group(1))
    with Shared(scratch, servers.layout(f"creates{turn}")).fresh() as vault:
        vault.mount()
        own = FILES / timed(lambda: [create(vault.drive / str(number)) for number in range(FILES)])
        vault.finish()
    return {"empty files, and commits of pgbench -N, a second": (own, peer)}


def streams(scratch, servers, turn, noise):
    mebibytes = noise.stat().st_size >> 20
    call("dd", f"if={noise}", "of=/dev/null", "bs=1M", "status=none")
    # With logback and no settings for it, the SDK would log every byte.
    jars = ":".join(str(jar) for jar in VAULTFS.parent.glob("lib/*.jar") if "logback" not in jar.name)
    plain = call("java", "-cp", jars, Path(__file__).with_name("PlainTransfer.java"),
                 noise, scratch / "copy", stderr=subprocess.DEVNULL).split()
    (scratch / "copy").unlink()
    with Shared(scratch, servers.layout(f"streams{turn}")).fresh() as vault:
        own = []
        for words in [f"if={noise}", f"of={vault.drive}/f"], [f"if={vault.drive}/f", "of=/dev/null"]:
            vault.mount()
            own.append(timed(lambda given=words: call("dd", "bs=1M", "status=none", *given)))
            vault.finish()
    return {f"{name} 1 GiB, and the SDK, MiB/s": (mebibytes / own[i], mebibytes / float(plain[i]))
            for i, name in enumerate(["write", "read"])}


class Counter:
    """A relay to the database that counts how often a client speaks after the server has."""

    def __init__(self):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.trips = 0
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        while True:
            client, _ = self.listener.accept()
            server = socket.create_connection(("127.0.0.1", int(os.environ["PGPORT"])))
            last = [server]
            for ends in (client, server), (server, client):
                ends[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                threading.Thread(target=self.copy, args=(*ends, client, last), daemon=True).start()

    def copy(self, source, target, client, last):
        try:
            while data := source.recv(1 << 16):
                self.trips += source is client and last[0] is not client
                last[0] = source
                target.sendall(data)
        except OSError:
            pass
        source.close()


def round_trips(scratch, servers):
    counter = Counter()
    layout = [word.replace(os.environ["PGPORT"], str(counter.listener.getsockname()[1])) for word in servers.layout("trips")]
    operations = {"stat": lambda path: os.stat(path.with_name("there")),
                  "mkdir": lambda path: os.mkdir(f"{path}.d"),
                  "create an empty file": create,
                  "save a small file": lambda path: path.write_text(path.name),
                  "read it": lambda path: path.read_text(),
                  "chmod": lambda path: path.chmod(0o600),
                  "rename": lambda path: path.rename(f"{path}.moved"),
                  "unlink": lambda path: os.unlink(f"{path}.moved")}
    rows = [["operation", "round trips", "commits"]]
    with Shared(scratch, layout).fresh() as vault:
        vault.run("config", "set", "search.background", "false")
        vault.mount()
        create(vault.drive / "there")
        for name, operation in operations.items():
            commit, trips = vault.run("status")["commit"], counter.trips
            for number in range(SAMPLES):
                operation(vault.drive / str(number))
            trips = counter.trips - trips
            rows.append([name, f"{trips / SAMPLES:.0f}", f"{(vault.run('status')['commit'] - commit) / SAMPLES:.0f}"])
        time.sleep(12)
        trips = counter.trips
        time.sleep(10)
        rows.append(["a second of rest", f"{(counter.trips - trips) / 10:.0f}", "0"])
        vault.finish()
    print_table(rows)


def run(scratch, inputs, options):
    with Servers(scratch).running() as servers:
        groups = {"creates": lambda turn: creates(scratch, servers, turn),
                  "streams": lambda turn: streams(scratch, servers, turn, inputs.noise())}
        rows = [["", "vaultfs", "peer", "share"]]
        for group in (each for name, each in groups.items() if re.search(options.only, name)):
            rounds = [group(turn) for turn in range(options.rounds)]
            for name in rounds[0]:
                own, peer = (median(each[name][side] for each in rounds) for side in range(2))
                rows.append([name, f"{own:.0f}", f"{peer:.0f}", f"{own / peer:.2f}"])
        print_table(rows)
        if re.search(options.only, "trips"):
            round_trips(scratch, servers)
