"""Parses the command line and runs one suite in a scratch folder."""

import argparse
import shutil
import signal
import sys
import tempfile
from pathlib import Path

import branches
import meaning
import scale
import search
import shared
import sources
import space
import speed
from inputs import Inputs

SUITES = {"speed": speed.run, "space": space.run, "scale": scale.run, "search": search.run,
          "meaning": meaning.run, "sources": sources.run, "branches": branches.run,
          "shared": shared.run}


def main():
    parser = argparse.ArgumentParser(prog="bench/run")
    parser.add_argument("suite", nargs="?", choices=SUITES, default="speed")
    parser.add_argument("--dir", type=Path, default=Path("/var/tmp/vaultfs-bench"),
                        help="a folder on the disk to measure; inputs are kept there")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--systems", default="", help="only systems that match this pattern")
    parser.add_argument("--only", default="", help="only groups of workloads that match it")
    parser.add_argument("--patience", type=float, default=4,
                        help="stop Recoll after this many times vaultfs's time")
    options = parser.parse_args()

    # Ending by exception lets each mount be cleaned up.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    options.dir.mkdir(parents=True, exist_ok=True)
    scratch = Path(tempfile.mkdtemp(dir=options.dir.resolve()))
    try:
        SUITES[options.suite](scratch, Inputs(options.dir.resolve()), options)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


main()
