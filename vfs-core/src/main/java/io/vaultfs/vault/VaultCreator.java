package io.vaultfs.vault;

import io.vaultfs.cluster.SharedConfig;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Timeline;
import io.vaultfs.settings.Settings;
import io.vaultfs.spi.SharedProvider;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.store.Committer;
import io.vaultfs.store.Identity;
import io.vaultfs.store.LocalStore;
import io.vaultfs.store.PackSync;
import io.vaultfs.store.Sessions;
import io.vaultfs.store.Store;
import io.vaultfs.store.VaultClock;
import io.vaultfs.support.HostFiles;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.upgrade.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Makes a new vault. The folder counts as one only from the last step, a rename. */
final class VaultCreator {
  private final VaultFolder folder;
  private final Path marker;

  private VaultCreator(VaultFolder folder) {
    this.folder = folder;
    this.marker = folder.path().resolve("format.unfinished");
  }

  static void create(Path path, Layout layout, VaultOptions options) {
    build(path, layout, opener -> makeEmptyTree(opener, options));
  }

  static Layout join(Path path, String backend, String database, String ownStore) {
    SharedProvider provider = Backends.shared(backend).orElseThrow();
    if (!provider.exists(database)) {
      throw new VfsException(
          Reason.NOT_FOUND,
          "the database has no vault in that schema; check ?schema=NAME in its URL, or run 'vaultfs init'");
    }
    Layout layout;
    try (StorageBackend there = provider.open(database, true, () -> Duration.ofSeconds(5))) {
      String store = SharedConfig.check(there);
      layout = new Layout(backend, database, ownStore.isEmpty() ? store : ownStore).checked();
      // Packs that went elsewhere would be lost to the other hosts.
      if (!layout
          .store()
          .replaceFirst("/*(\\?.*)?$", "")
          .equals(store.replaceFirst("/*(\\?.*)?$", ""))) {
        throw new VfsException(
            Reason.INVALID,
            "the vault's store is " + store + "; only what follows its '?' may differ");
      }
    }
    return within(
        path,
        layout,
        opener -> {
          new Remote(database, layout.store(), "").write(opener.folder());
          opener.probe();
          return layout;
        });
  }

  /** Has {@code filler} write the metadata. Packs that an earlier attempt left are its to use. */
  static <T> T build(Path path, Layout layout, Function<LayoutOpener, T> filler) {
    return within(
        path,
        layout.checked(),
        opener -> {
          opener.reserve();
          T result = filler.apply(opener);
          opener.settle();
          return result;
        });
  }

  @FunctionalInterface
  private interface Filler<T> {
    T fill(LayoutOpener opener) throws IOException;
  }

  private static <T> T within(Path path, Layout layout, Filler<T> filler) {
    try {
      if (Files.exists(path) && !Files.isDirectory(path)) {
        throw new VfsException(Reason.EXISTS, path + " is not a folder; choose another place");
      }
      return new VaultCreator(new VaultFolder(Files.createDirectories(path).toRealPath()))
          .build(layout, filler);
    } catch (IOException e) {
      throw VfsException.io("cannot create " + path, e);
    }
  }

  private <T> T build(Layout layout, Filler<T> filler) throws IOException {
    Path path = folder.path();
    checkUnused();
    Files.setPosixFilePermissions(path, HostFiles.PRIVATE_FOLDER.value());
    VaultLock lock = VaultLock.acquire(folder);
    try (lock) {
      checkUnused();
      HostFiles.replace(marker, Format.newest(layout.backend()));
      HostFiles.deleteTree(folder.metadata());
      for (Path part : List.of(folder.metadata(), folder.packs())) {
        Files.createDirectories(part, HostFiles.PRIVATE_FOLDER);
      }
      T result = filler.fill(new LayoutOpener(folder, layout, new Settings(folder.settings())));
      HostFiles.sync(folder.metadata());
      HostFiles.moveDurably(marker, folder.format());
      HostFiles.sync(Objects.requireNonNullElse(path.getParent(), path));
      return result;
    }
  }

  private static Ino makeEmptyTree(LayoutOpener opener, VaultOptions options) {
    VaultFolder folder = opener.folder();
    Access owner;
    try {
      owner =
          new Access(
              0755,
              (Integer) Files.getAttribute(folder.metadata(), "unix:uid"),
              (Integer) Files.getAttribute(folder.metadata(), "unix:gid"));
    } catch (IOException e) {
      throw VfsException.io("cannot create " + folder.path(), e);
    }
    try (StorageBackend backend = opener.createBackend(folder.metadata())) {
      try (Store store =
          new LocalStore(
              backend,
              new VaultClock(options.clock(), System::nanoTime),
              options.commitInterval(),
              false)) {
        Timeline timeline = new Timeline(store);
        store.commitWith(
            new Committer(PackSync.NONE, List.of(timeline, timeline.spans(), new Sessions())));
        store.update(
            transaction -> {
              Identity.ID.add(transaction, Identity.random());
              TreeEditor.createRoot(transaction, owner);
            });
      }
      if (opener.layout().isShared()) {
        SharedConfig.write(backend, opener.layout().backend(), opener.layout().store(), Map.of());
      }
      return Ino.ROOT;
    }
  }

  /** The folder must be empty, or hold an attempt at a vault that never finished. */
  private void checkUnused() throws IOException {
    if (folder.isVault()) {
      throw new VfsException(Reason.EXISTS, folder.path() + " is a vault already; mount it");
    }
    if (Files.exists(marker)) {
      return;
    }
    for (Path entry : HostFiles.list(folder.path())) {
      if (!entry.equals(folder.lock())
          && !entry.endsWith("lost+found")
          && !entry.endsWith(marker.getFileName() + ".new")) {
        throw new VfsException(
            Reason.NOT_EMPTY,
            folder.path() + " is not a vault and not empty; choose a new or empty folder");
      }
    }
  }
}
