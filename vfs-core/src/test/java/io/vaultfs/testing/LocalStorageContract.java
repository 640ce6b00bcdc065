package io.vaultfs.testing;

import io.vaultfs.spi.StorageBackend;
import io.vaultfs.support.HostFiles;
import io.vaultfs.vault.Backends;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The {@link StorageContract} for a backend in a folder. */
public abstract class LocalStorageContract extends StorageContract {
  protected abstract String backend();

  @Override
  protected final StorageBackend create(Path folder) {
    return Backends.named(backend()).create(folder);
  }

  @Override
  protected final StorageBackend open(Path folder, boolean readOnly) {
    return Backends.named(backend()).open(folder, readOnly);
  }

  @Override
  protected final void lose(Path folder) throws IOException {
    for (Path file : HostFiles.list(folder)) {
      Files.delete(file);
    }
  }
}
