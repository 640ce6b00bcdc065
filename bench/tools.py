"""Running, timing and printing."""

import subprocess
import time
from pathlib import Path

LIMIT_SECONDS = 3600


def call(*words, **options):
    """Runs a program and returns its output. Fails if the program does."""
    result = subprocess.run([str(word) for word in words], stdout=subprocess.PIPE, check=True,
                            timeout=LIMIT_SECONDS, **options)
    return result.stdout


def shell(script, folder):
    return call("bash", "-eo", "pipefail", "-c", script, cwd=folder)


def timed(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def sync_disk(folder):
    call("sync", "-f", folder)


def drop_caches():
    call("sync")
    Path("/proc/sys/vm/drop_caches").write_text("3")


def disk_bytes(folder):
    return int(call("du", "-s", "--block-size=1", folder).split()[0])


def print_table(rows):
    """Prints a Markdown table whose first row is the heading."""
    widths = [max(len(row[i]) for row in rows) for i in range(len(rows[0]))]
    for row in [rows[0], ["-" * width for width in widths], *rows[1:]]:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |")
    print(flush=True)
