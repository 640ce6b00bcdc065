"""Parses the command line and runs one kind of fault on each backend, in a scratch folder."""

import argparse
import shutil
import signal
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent / "bench"))

import crashes  # noqa: E402
import hosts  # noqa: E402
import stress  # noqa: E402

KINDS = {"power": crashes.power, "kill": crashes.kill, "stress": stress.run, "hosts": hosts.run}


def main():
    parser = argparse.ArgumentParser(prog="soak/run")
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("--backend", choices=["lmdb", "sqlite"], help="default: each in turn")
    parser.add_argument("--adapter", default="auto")
    parser.add_argument("--rounds", type=int, default=500, help="of power, kill and hosts")
    parser.add_argument("--seconds", type=int, default=600, help="of stress")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--preload", default="", help="a library for the daemon, to break it with")
    parser.add_argument("--dir", type=Path, default=Path("/var/tmp"))
    options = parser.parse_args()

    # Ending by exception lets each mount be cleaned up.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    backends = ["postgres"] if options.kind == "hosts" else [options.backend] if options.backend else ["lmdb", "sqlite"]
    for backend in backends:
        scratch = Path(tempfile.mkdtemp(prefix="soak", dir=options.dir.resolve()))
        print(f"{options.kind} on {backend}:", KINDS[options.kind](scratch, backend, options), flush=True)
        # After a failure the folder stays, to be looked into.
        shutil.rmtree(scratch)


main()
