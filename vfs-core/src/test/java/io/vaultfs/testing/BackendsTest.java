package io.vaultfs.testing;

import java.util.List;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** A {@link VaultTest} that runs on each local backend. */
@ParameterizedClass
@MethodSource("backends")
public abstract class BackendsTest extends VaultTest {
  @Parameter private String backend;

  static List<String> backends() {
    return TestStores.chosen().localBackends();
  }

  @Override
  protected final String backend() {
    return backend;
  }
}
