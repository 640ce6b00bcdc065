package io.vaultfs.testing;

import io.vaultfs.vault.Layout;
import java.util.List;
import java.util.UUID;

/** Stores that need no library and no server. */
public final class MemoryStores implements TestStores {
  @Override
  public String name() {
    return "memory";
  }

  @Override
  public List<String> localBackends() {
    return List.of(MemoryBackend.NAME);
  }

  @Override
  public Layout newSharedLayout() {
    return new Layout(MemorySharedBackend.NAME, newAddress(), newAddress());
  }

  /** For a database or a bucket. */
  public static String newAddress() {
    return "memory://" + UUID.randomUUID();
  }

  @Override
  public Route routeTo(String database) {
    return MemoryDatabase.at(database).newRoute();
  }
}
