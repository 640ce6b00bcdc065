package io.vaultfs.vault;

import io.vaultfs.fs.VfsException;
import io.vaultfs.maintenance.DerivedData;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;

/** The search index of a vault that is open without it. */
record IndexOnDisk(Path folder) implements DerivedData {
  @Override
  public <T> T without(Supplier<T> work) {
    try {
      HostFiles.deleteTree(folder);
    } catch (IOException e) {
      throw VfsException.io("cannot delete " + folder, e);
    }
    return work.get();
  }
}
