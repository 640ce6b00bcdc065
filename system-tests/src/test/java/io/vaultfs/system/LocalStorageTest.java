package io.vaultfs.system;

import io.vaultfs.testing.LocalStorageContract;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"lmdb", "sqlite"})
class LocalStorageTest extends LocalStorageContract {
  @Parameter private String backend;

  @Override
  protected String backend() {
    return backend;
  }
}
