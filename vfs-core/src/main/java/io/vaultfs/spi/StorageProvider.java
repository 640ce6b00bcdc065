package io.vaultfs.spi;

import java.nio.file.Path;

/** Opens one kind of backend. Found with {@link java.util.ServiceLoader}. */
public interface StorageProvider {
  /** What users write after {@code --backend}. */
  String name();

  /** Makes an empty store in an empty folder, and opens it for writing. */
  StorageBackend create(Path folder);

  /** Opens a store that exists. One that is missing is an error, never an empty store. */
  StorageBackend open(Path folder, boolean readOnly);
}
