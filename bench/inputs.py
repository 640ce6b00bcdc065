"""The data that workloads use. Each is made once and kept."""

import shutil

from tools import shell

SOURCE = "/usr/src/linux-source-6.1.tar.xz"


class Inputs:
    def __init__(self, folder):
        self.folder = folder

    def _made(self, name, script):
        path = self.folder / name
        if not path.exists():
            shell(f"({script}) > {name}.part && mv {name}.part {name}", self.folder)
        return path

    def whole_tar(self):
        return self._made("linux.tar", f"xz -dc {SOURCE}")

    def tree_tar(self):
        """Documentation and fs of the kernel's source."""
        self.whole_tar()
        path = self._made("tree.tar", """
            tar -xf linux.tar linux-source-6.1/Documentation linux-source-6.1/fs
            tar -C linux-source-6.1 --sort=name -c Documentation fs""")
        shutil.rmtree(self.folder / "linux-source-6.1", ignore_errors=True)
        return path

    def repository(self):
        """The tree as one commit of a bare repository."""
        path = self.folder / "tree.git"
        if not path.exists():
            shell(f"""rm -rf work && mkdir work && cd work && tar -xf {self.tree_tar()} && git init -q
                git add -f . && git -c user.name=bench -c user.email=bench@example.org -c gc.auto=0 commit -qm tree
                git gc -q && git clone -q --bare . ../tree.git && cd .. && rm -rf work""", self.folder)
        return path

    def noise(self):
        return self._made("noise", "head -c 1G /dev/urandom")
