package io.vaultfs.spi;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Opens one kind of remote {@link PackStore}. Found with {@link java.util.ServiceLoader}. */
public interface PackStoreProvider {
  /** What its addresses start with, before the {@code ://}. */
  String scheme();

  /** Fails, without repeating it, if the address is malformed or holds a secret. */
  void check(String address);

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
