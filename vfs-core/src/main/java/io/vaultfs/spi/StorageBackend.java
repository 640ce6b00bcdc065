package io.vaultfs.spi;

import java.util.Set;

/**
 * An ordered, transactional key-value store, safe for many threads. Each read of its own sees the
 * latest commit. A collection's name is lower-case letters; it is empty until first written.
 */
public interface StorageBackend extends StorageReader, AutoCloseable {
  int MAX_KEY_BYTES = 511;

  StorageSnapshot snapshot();

  /** Applies all of the command and makes it durable, or returns false and applies nothing. */
  boolean commit(StorageCommand command);

  /** The collections that have been written. */
  Set<String> collections();

  /** Gives free space back to the disk, and with it every trace of deleted records. */
  void compact();

  long bytesOnDisk();

  /** Waits for open snapshots. Later calls of other methods fail. */
  @Override
  void close();
}
