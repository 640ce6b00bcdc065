"""A vault with its daemon, and a disk whose power can be cut."""

import fcntl
import json
import os
import select
import signal
import struct
import subprocess
import time

import control
from systems import VAULTFS
from tools import call


class Daemon:
    def __init__(self, store, drive, backend, options):
        self.store, self.drive, self.backend, self.options = store, drive, backend, options
        self.pid = None

    def mount(self):
        backend = [] if self.store.exists() else ["--backend", self.backend]
        call(VAULTFS, "mount", "--create", *backend, "--adapter", self.options.adapter,
             self.store, self.drive,
             env={**os.environ, "LD_PRELOAD": self.options.preload})
        self.pid = json.loads(self.ask("status", "--json"))["pid"]

    def ask(self, *words):
        return control.ask(self.store, *words)

    def kill(self):
        """Returns when the daemon has gone. Its mount stays, dead, for the next one to clear."""
        if self.pid:
            process = os.pidfd_open(self.pid)
            signal.pidfd_send_signal(process, signal.SIGKILL)
            assert select.select([process], [], [], 60)[0], "the daemon cannot be killed"
            os.close(process)
            self.pid = None

    def clean_up(self):
        self.kill()
        subprocess.run(["fusermount3", "-uzq", self.drive], check=False)

    def check_log(self):
        log = (self.store / "log/vaultfs.log").read_text(errors="replace")
        assert " ERROR " not in log, log[log.index(" ERROR "):][:3000]


class Disk:
    """ext4 on a loop device. Killing a process proves nothing, as the page cache outlives it."""

    SHUTDOWN = 0x8004587D
    WITHOUT_FLUSHING = 2

    def __init__(self, scratch):
        self.image, self.path = scratch / "disk.img", scratch / "disk"
        self.path.mkdir()
        call("truncate", "-s", "1G", self.image)
        call("mkfs.ext4", "-q", self.image)
        self.mount()

    def mount(self):
        call("mount", "-o", "loop,noinit_itable", self.image, self.path)

    def cut_power(self):
        folder = os.open(self.path, os.O_RDONLY)
        fcntl.ioctl(folder, self.SHUTDOWN, struct.pack("I", self.WITHOUT_FLUSHING))
        os.close(folder)

    def unmount(self):
        """Returns when the loop device is free, as a mount before that would join the dead file system.

        A child of a killed daemon can hold it for a moment, and so can a mount namespace made meanwhile.
        """
        deadline = time.monotonic() + 120
        while call("losetup", "--associated", self.image):
            assert time.monotonic() < deadline, f"{self.path} stays busy"
            subprocess.run(["umount", "--quiet", self.path], stderr=subprocess.DEVNULL, check=False)
            time.sleep(0.02)
