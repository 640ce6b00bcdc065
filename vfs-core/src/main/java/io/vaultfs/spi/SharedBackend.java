package io.vaultfs.spi;

import io.vaultfs.fs.Reason;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A backend that several hosts use at once. While it is away, calls wait for it and then fail with
 * {@link Reason#UNAVAILABLE}; a commit that fails so may have been applied, but never twice.
 */
public interface SharedBackend extends StorageBackend {
  /**
   * Waits in line, and then keeps other commands with a predicate on this key waiting. A turn only
   * spares conflicts: it can be lost at any time, and the predicates still decide.
   */
  Turn turn(String collection, byte[] key);

  /** The one clock that all hosts agree on. */
  Instant now();

  /** For one thread, and at most one commit. */
  interface Turn extends AutoCloseable {
    /** What the key had when the turn began. */
    byte @Nullable [] value();

    /** See {@link StorageBackend#commit}. */
    boolean commit(StorageCommand command);

    @Override
    void close();
  }
}
