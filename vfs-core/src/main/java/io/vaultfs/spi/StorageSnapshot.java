package io.vaultfs.spi;

/**
 * A reader that no later commit affects, for one thread at a time. While it is open the backend
 * cannot reuse space, so close it soon.
 */
public interface StorageSnapshot extends StorageReader, AutoCloseable {
  @Override
  void close();
}
