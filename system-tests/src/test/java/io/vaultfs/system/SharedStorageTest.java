package io.vaultfs.system;

import io.vaultfs.testing.RealStores;
import io.vaultfs.testing.SharedStorageContract;
import io.vaultfs.testing.TestStores;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class SharedStorageTest extends SharedStorageContract {
  @Override
  protected TestStores stores() {
    return new RealStores();
  }
}
