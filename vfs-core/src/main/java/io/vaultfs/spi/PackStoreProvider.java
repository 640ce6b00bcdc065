package io.vaultfs.spi;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Opens one kind of remote {@link PackStore}. Found with {@link java.util.ServiceLoader}. */
public interface PackStoreProvider {
  /** What its addresses start with, before the {@code ://}. */
  String scheme();

  /**
   * The address with all that the environment adds to it, so that it means the same anywhere.
   * Fails, without repeating it, if it is malformed or holds a secret.
   */
  String complete(String address);

  /** Fails soon, and says why, unless a vault's store can be reached there. */
  void probe(String address);

  /**
   * Marks a place as one vault's, whose collection will delete any pack that it does not know.
   * Fails unless the place is empty or has been claimed with this token.
   */
  void claim(String address, String token);

  /**
   * Reaches out to nothing yet.
   *
   * @param cache a folder for the store's own use, which it empties
   * @param patience how long a call may wait while the store is away
   */
  PackStore open(String address, Path cache, LongSupplier cacheBytes, Supplier<Duration> patience);
}
