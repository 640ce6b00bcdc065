package io.vaultfs.upgrade;

import io.vaultfs.spi.StorageBackend;

/** Turns a vault of one format into the next. It must be safe to run again after a crash. */
@FunctionalInterface
interface UpgradeStep {
  void run(StorageBackend backend);
}
