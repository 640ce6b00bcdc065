package io.vaultfs.testing;

import io.vaultfs.vault.Layout;
import java.util.List;
import java.util.ServiceLoader;

/**
 * The stores that tests put their vaults on. They are in memory, unless {@code -Dvaultfs.stores}
 * names others, as system-tests does to run the same tests on real ones.
 */
public interface TestStores {
  /** The tag of the tests that take their stores from here. */
  String TAG = "stores";

  static TestStores chosen() {
    String name = System.getProperty("vaultfs.stores", "memory");
    return ServiceLoader.load(TestStores.class).stream()
        .map(ServiceLoader.Provider::get)
        .filter(stores -> stores.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("this module has no stores named " + name));
  }

  String name();

  /** The backends of local vaults. A test that needs only one takes the first. */
  List<String> localBackends();

  /** An unused database and an unused bucket. */
  Layout newSharedLayout();

  Route routeTo(String database);

  /** One host's way to a database, which a test can cut. */
  interface Route extends AutoCloseable {
    /** The database's address by this route. */
    String address();

    /** Going down breaks the host's connections, and so ends its turns. */
    void setDown(boolean down);

    @Override
    void close();
  }
}
