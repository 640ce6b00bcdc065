package io.vaultfs.spi;

import io.vaultfs.testing.LocalStorageContract;
import io.vaultfs.testing.MemoryBackend;

class MemoryStorageTest extends LocalStorageContract {
  @Override
  protected String backend() {
    return MemoryBackend.NAME;
  }
}
