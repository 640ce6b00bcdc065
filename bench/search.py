"""Indexing and querying the whole of the kernel's source, beside Recoll and ripgrep."""

import os
import random
import re
import signal
import statistics
import subprocess
import threading
import time
from pathlib import Path

from systems import Vault
from tools import call, disk_bytes, print_table, shell, timed

QUERIES = 400
LISTINGS = 20
MIB = 1 << 20


def sample_phrases(tree, count):
    """Pairs of neighbouring words from random lines of random files, so common words are common."""
    chance = random.Random(1)
    files = sorted(path for path in tree.rglob("*") if path.is_file())
    pairs = {}
    while len(pairs) < count:
        text = chance.choice(files).read_text(errors="replace")
        found = re.findall(r"\b([a-z]{4,}) ([a-z]{4,})\b", text)
        if found:
            first, second = chance.choice(found)
            pairs.setdefault(first, second)
    return list(pairs.items())


def queries_from(pairs):
    forms = ["{0}", "{0} {1}", '"{0} {1}"', "{0} OR {1}", "{0} -{1}", "{0:.5}*", "{0}~", "{0} ext:c"]
    return [forms[i % len(forms)].format(*pair) for i, pair in enumerate(pairs)]


class Watcher(threading.Thread):
    """Samples the memory of a daemon's child process."""

    def __init__(self, daemon):
        super().__init__()
        self.parent, self.done = daemon, threading.Event()
        self.peak = {"RssAnon": 0, "VmHWM": 0}

    def run(self):
        while not self.done.wait(0.2):
            for children in Path(f"/proc/{self.parent}/task").glob("*/children"):
                try:
                    for child in children.read_text().split():
                        self.sample(Path(f"/proc/{child}/status").read_text())
                except OSError:
                    pass  # The thread or the child has ended.

    def sample(self, status):
        for key, kib in re.findall(r"(RssAnon|VmHWM):\s+(\d+)", status):
            self.peak[key] = max(self.peak[key], int(kib) << 10)


def recoll(scratch, tree, limit):
    """The seconds that it took, or None if it was stopped at the limit."""
    config = scratch / "recoll"
    config.mkdir()
    (config / "recoll.conf").write_text(f"topdirs = {tree}\nloglevel = 1\nnoaspell = 1\n")
    start = time.perf_counter()
    with subprocess.Popen(["recollindex", "-c", config], stderr=subprocess.DEVNULL,
                          start_new_session=True) as peer:
        try:
            assert peer.wait(limit) == 0
        except subprocess.TimeoutExpired:
            os.killpg(peer.pid, signal.SIGKILL)
            return None
    return time.perf_counter() - start


def measure_queries(vault, tree, pairs):
    queries = queries_from(pairs[LISTINGS:])
    for query in queries[QUERIES:]:
        vault.ask("search", query)
    times = sorted(timed(lambda q=query: vault.ask("search", q)) for query in queries[:QUERIES])
    words = [word for word, _ in pairs[:LISTINGS]]
    call("rg", "-li", words[0], tree)
    listing = statistics.median(
        timed(lambda w=word: call("ls", vault.drive / ".vault/search" / w)) for word in words)
    ripgrep = statistics.median(timed(lambda w=word: call("rg", "-li", w, tree)) for word in words)
    return [
        ["a query in the daemon, median", f"{statistics.median(times) * 1000:.1f} ms", "", ""],
        ["95th percentile", f"{times[len(times) * 95 // 100] * 1000:.1f} ms", "", ""],
        ["ls of a new query, median", f"{listing * 1000:.0f} ms", f"ripgrep {ripgrep * 1000:.0f} ms",
         f"{listing / ripgrep:.3f}"]]


def run(scratch, inputs, options):
    tree = scratch / "plain"
    tree.mkdir()
    shell(f"tar -xf {inputs.whole_tar()}", tree)
    pairs = sample_phrases(tree, LISTINGS + 2 * QUERIES)
    with Vault(scratch).fresh() as vault:
        vault.run("config", "set", "search.background", "false")
        vault.mount()
        shell(f"tar -xf {inputs.whole_tar()} && sync .", vault.drive)
        os.sync()
        watcher = Watcher(vault.pid)
        watcher.start()
        try:
            seconds = timed(lambda: vault.ask("index", "wait"))
            os.sync()
            rows = measure_queries(vault, tree, pairs)
        finally:
            watcher.done.set()
        size = disk_bytes(vault.store / "index")
        vault.finish()
    indexing = [["indexing", f"{seconds:.0f} s", "", ""], ["index size", f"{size / MIB:.0f} MiB", "", ""]]
    if re.search(options.systems, "recoll"):
        limit = seconds * options.patience
        peer = recoll(scratch, tree, limit)
        indexing[0][2:] = ((f"Recoll {peer:.0f} s", f"{seconds / peer:.2f}") if peer else
                           (f"Recoll over {limit:.0f} s", f"under {1 / options.patience:.2f}"))
    memory = [["child process, peak anonymous", f"{watcher.peak['RssAnon'] / MIB:.0f} MiB", "", ""],
              ["with mapped files", f"{watcher.peak['VmHWM'] / MIB:.0f} MiB", "", ""]]
    print_table([["", "vaultfs", "peer", "ratio"], *indexing, *rows, *memory])
