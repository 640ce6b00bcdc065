package io.vaultfs.testing;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Lets a test see the calls of stores in memory, and make them fail. Unlike a {@link Spy}, it also
 * reaches the stores that the product opens by itself, such as a backup's.
 */
public final class StoreCalls {
  private static final Map<String, Consumer<String>> LISTENERS = new ConcurrentHashMap<>();

  private StoreCalls() {}

  /** Listens to stores opened from now on whose path or address has this name as one part. */
  public static void listen(String name, Consumer<String> listener) {
    LISTENERS.put(name, listener);
  }

  public static void stopListening(String name) {
    LISTENERS.remove(name);
  }

  static Consumer<String> listenerOf(String pathOrAddress) {
    return Stream.of(pathOrAddress.split("/", -1))
        .flatMap(part -> Stream.ofNullable(LISTENERS.get(part)))
        .findFirst()
        .orElse(call -> {});
  }
}
