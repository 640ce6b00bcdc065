package io.vaultfs.vault;

import io.vaultfs.cluster.Cluster;
import io.vaultfs.cluster.SharedCoordination;
import io.vaultfs.settings.Settings;
import io.vaultfs.source.OwnFolders;
import io.vaultfs.spi.SharedBackend;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.store.LocalStore;
import io.vaultfs.store.VaultClock;
import io.vaultfs.tree.Coordination;
import io.vaultfs.tree.LocalCoordination;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The one choice between a local and a shared vault, and all that follows from it.
 *
 * @param cluster null on a local vault
 * @param start to run once the vault's parts have been opened
 */
record Hosting(
    Coordination coordination,
    OwnFolders ownFolders,
    @Nullable Cluster cluster,
    Consumer<VaultParts> start) {
  static Hosting choose(
      StorageBackend backend, VaultFolder folder, Settings settings, VaultOptions options)
      throws IOException {
    VaultClock clock = new VaultClock(options.clock(), options.uptime());
    if (!(backend instanceof SharedBackend database)) {
      LocalStore store =
          new LocalStore(backend, clock, options.commitInterval(), options.readOnly());
      return new Hosting(new LocalCoordination(store), OwnFolders.ALL, null, parts -> {});
    }
    SharedCoordination shared =
        new SharedCoordination(database, clock, options.readOnly(), folder.path(), settings);
    return new Hosting(
        shared,
        new OwnFolders.Noted(folder.note("sources")),
        shared.cluster(),
        parts ->
            shared.start(
                parts.chunks,
                parts.branches,
                folder.note("purges"),
                parts.maintenance::dropCaches));
  }
}
