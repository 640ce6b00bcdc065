package io.vaultfs.testing;

import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** A {@link VaultTest} that runs on each backend. */
@ParameterizedClass
@ValueSource(strings = {"lmdb", "sqlite"})
public abstract class BackendsTest extends VaultTest {
  @Parameter private String backend;

  @Override
  protected final String backend() {
    return backend;
  }
}
