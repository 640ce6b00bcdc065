"""Sends commands straight to a daemon's socket, which spares each the start of a JVM."""

import socket
import struct

PROTOCOL = 0x76667301
OUT, ERR, EXIT = 1, 2, 5


class Refused(Exception):
    """A command ended with a status other than 0."""


def ask(store, *words):
    """Returns the standard output. A word that starts with a slash is a path within the vault."""
    paths = [word for word in words if word.startswith("/")]
    items = [item.encode() for item in ("UTC", "", *words, *(path for path in paths for _ in range(2)))]
    with socket.socket(socket.AF_UNIX) as daemon:
        daemon.connect(str(store / "control.sock"))
        daemon.sendall(struct.pack(">iii", PROTOCOL, len(words), len(paths))
                       + b"".join(struct.pack(">i", len(item)) + item for item in items))
        answer = daemon.makefile("rb")
        said = {OUT: b"", ERR: b"", EXIT: b""}
        while len(head := answer.read(5)) == 5:
            kind, length = struct.unpack(">Bi", head)
            said[kind] = said.get(kind, b"") + answer.read(length)
    if said[EXIT] != b"\0":
        raise Refused(f"{' '.join(words)}: {(said[OUT] + said[ERR]).decode(errors='replace')}")
    return said[OUT]
