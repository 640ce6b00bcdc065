package io.vaultfs.storage.lmdb;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageProvider;
import io.vaultfs.support.HostFiles;
import java.nio.file.Path;

/** Opens LMDB stores. */
public final class LmdbProvider implements StorageProvider {
  /** For {@link java.util.ServiceLoader}. */
  public LmdbProvider() {}

  @Override
  public String name() {
    return "lmdb";
  }

  @Override
  public StorageBackend create(Path folder) {
    return new LmdbBackend(fileIn(folder), false);
  }

  @Override
  public StorageBackend open(Path folder, boolean readOnly) {
    if (HostFiles.size(fileIn(folder)) == 0) {
      throw VfsException.damaged(fileIn(folder) + " is missing or empty; restore it from a copy");
    }
    return new LmdbBackend(fileIn(folder), readOnly);
  }

  private static Path fileIn(Path folder) {
    return folder.resolve("data.mdb");
  }
}
