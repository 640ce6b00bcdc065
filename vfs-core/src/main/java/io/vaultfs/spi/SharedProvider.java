package io.vaultfs.spi;

import java.time.Duration;
import java.util.function.Supplier;

/** Opens one kind of {@link SharedBackend}. Found with {@link java.util.ServiceLoader}. */
public interface SharedProvider {
  /** What users write after {@code --backend}. */
  String name();

  /** Fails, without repeating it, if the address is malformed or holds a secret. */
  void check(String address);

  /** Whether a store has been made at the address. Fails at once if it cannot be reached. */
  boolean exists(String address);

  /** Makes an empty store, in the place of any that is there. */
  void create(String address);

  /**
   * Opens a store that exists.
   *
   * @param patience how long a call may wait while the server is away
   */
  SharedBackend open(String address, boolean readOnly, Supplier<Duration> patience);
}
