package io.vaultfs.vault;

import io.vaultfs.chunk.FolderPackStore;
import io.vaultfs.chunk.Location;
import io.vaultfs.cluster.SharedConfig;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.spi.ClaimedPackStore;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.SharedProvider;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.StoredRows;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.UUID;

/** Makes and opens a vault's backend and its pack store, wherever they are. */
record LayoutOpener(VaultFolder folder, Layout layout, Settings settings) {

  static LayoutOpener of(VaultFolder folder, String backend, Settings settings) throws IOException {
    Remote remote = Remote.read(folder);
    return new LayoutOpener(
        folder, new Layout(backend, remote.database(), remote.store()).checked(), settings);
  }

  private Duration patience() {
    return settings.get(Setting.REMOTE_TIMEOUT);
  }

  private SharedProvider sharedProvider() {
    return Backends.shared(layout.backend()).orElseThrow();
  }

  /** Even a host that only reads a shared vault writes its lease. */
  StorageBackend openBackend(boolean readOnly) {
    return layout.isShared()
        ? sharedProvider().open(layout.database(), false, this::patience)
        : Backends.named(layout.backend()).open(folder.metadata(), readOnly);
  }

  /** An empty backend. A local one is made in {@code place}. */
  StorageBackend createBackend(Path place) {
    if (!layout.isShared()) {
      return Backends.named(layout.backend()).create(place);
    }
    sharedProvider().create(layout.database());
    return openBackend(false);
  }

  /**
   * The packs of a vault that is being opened, with a bucket kept from the copies of its folder.
   */
  PackStore openGuardedPacks(StorageReader records) {
    long lastPack = Location.LAST_PACK.get(new StoredRows(records).readable());
    PackStore packs = openPacks();
    return packs instanceof ClaimedPackStore bucket && !layout.isShared()
        ? new GuardedBucket(folder, bucket, lastPack)
        : packs;
  }

  /** Notes that the bucket which {@link #reserve} has claimed is this folder's. */
  void settle() throws IOException {
    if (!layout.isShared() && !layout.store().isEmpty()) {
      new BucketClaim(Remote.read(folder).claim(), "", BucketClaim.Home.of(folder), false)
          .write(folder);
    }
  }

  PackStore openPacks() {
    return layout.store().isEmpty()
        ? new FolderPackStore(folder.packs())
        : Backends.forStore(layout.store())
            .open(
                layout.store(),
                folder.cache(),
                () -> settings.get(Setting.REMOTE_CACHE_SIZE),
                this::patience);
  }

  void probe() {
    if (layout.isShared() && !sharedProvider().exists(layout.database())) {
      throw new VfsException(Reason.NOT_FOUND, "the vault is missing from its database");
    }
    if (!layout.store().isEmpty()) {
      Backends.forStore(layout.store()).probe(layout.store());
    }
  }

  /** Sees to it that the servers hold no other vault, and notes them in the folder. */
  void reserve() throws IOException {
    if (layout.isShared() && sharedProvider().exists(layout.database())) {
      try (StorageBackend there = openBackend(true)) {
        if (SharedConfig.isIn(there)) {
          throw new VfsException(
              Reason.EXISTS,
              "the database has a vault in that schema; use 'vaultfs join', or add ?schema=NAME to its URL");
        }
        // They may be a vault's that has lost its shared config, or that another host is making.
        if (!there.collections().isEmpty()
            && !Remote.read(folder).database().equals(layout.database())) {
          throw new VfsException(
              Reason.EXISTS,
              "the database has records in that schema that are not from this folder; drop the schema, or add ?schema=NAME to its URL");
        }
      }
    }
    if (layout.store().isEmpty()) {
      Remote.NONE.write(folder);
      return;
    }
    String earlier = Remote.read(folder).claim();
    Remote remote =
        new Remote(
            layout.database(),
            layout.store(),
            earlier.isEmpty() ? UUID.randomUUID().toString() : earlier);
    remote.write(folder);
    Backends.forStore(layout.store()).claim(layout.store(), remote.claim());
  }
}
