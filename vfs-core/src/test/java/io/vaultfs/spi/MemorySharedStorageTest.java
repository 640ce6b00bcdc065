package io.vaultfs.spi;

import io.vaultfs.testing.MemoryStores;
import io.vaultfs.testing.SharedStorageContract;
import io.vaultfs.testing.TestStores;

class MemorySharedStorageTest extends SharedStorageContract {
  @Override
  protected TestStores stores() {
    return new MemoryStores();
  }
}
