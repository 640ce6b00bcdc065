package io.vaultfs.storage.sqlite;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageProvider;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.nio.file.Path;

/** Opens SQLite stores. */
public final class SqliteProvider implements StorageProvider {
  /** For {@link java.util.ServiceLoader}. */
  public SqliteProvider() {}

  @Override
  public String name() {
    return "sqlite";
  }

  @Override
  public StorageBackend create(Path folder) {
    try {
      // SQLite gives its WAL the mode of the database file.
      return new SqliteBackend(HostFiles.createFile(fileIn(folder)), false);
    } catch (IOException e) {
      throw VfsException.io("cannot create " + fileIn(folder), e);
    }
  }

  @Override
  public StorageBackend open(Path folder, boolean readOnly) {
    if (HostFiles.size(fileIn(folder)) == 0) {
      throw VfsException.damaged(fileIn(folder) + " is missing or empty; restore it from a copy");
    }
    return new SqliteBackend(fileIn(folder), readOnly);
  }

  private static Path fileIn(Path folder) {
    return folder.resolve("data.sqlite");
  }
}
