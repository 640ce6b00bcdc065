package io.vaultfs.testing;

import io.vaultfs.vault.Layout;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** LMDB and SQLite, and for shared vaults the {@link Servers}. */
public final class RealStores implements TestStores {
  @Override
  public String name() {
    return "real";
  }

  @Override
  public List<String> localBackends() {
    return List.of("lmdb", "sqlite");
  }

  @Override
  public Layout newSharedLayout() {
    return new Layout("postgres", Servers.newDatabase(), Servers.newStore());
  }

  @Override
  public Relay routeTo(String database) {
    try {
      return new Relay(database);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
