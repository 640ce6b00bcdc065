"""PostgreSQL and an S3 server on loopback, for a shared vault."""

import os
from contextlib import contextmanager
from pathlib import Path

from tools import call

SCRIPT = Path(__file__).resolve().parent.parent / "system-tests/servers"


class Servers:
    def __init__(self, scratch):
        scratch.chmod(0o755)
        self.folder = scratch / "servers"

    def control(self, action, which="database bucket"):
        call(SCRIPT, action, self.folder, which)

    @contextmanager
    def running(self):
        """Puts their addresses and keys into the environment."""
        try:
            self.control("start")
            for line in (self.folder / "env").read_text().splitlines():
                name, value = line.removeprefix("export ").split("=", 1)
                os.environ[name] = value
            yield self
        finally:
            self.control("stop")

    @staticmethod
    def database(name):
        return f"{os.environ['DATABASE']}?schema={name}"

    def layout(self, name):
        return ["--backend", "postgres", "--database", self.database(name),
                "--store", f"s3://bucket/{name}?endpoint={os.environ['ENDPOINT']}"]
