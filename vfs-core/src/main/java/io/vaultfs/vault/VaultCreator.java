package io.vaultfs.vault;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Timeline;
import io.vaultfs.migration.Format;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageProvider;
import io.vaultfs.store.Identity;
import io.vaultfs.store.Store;
import io.vaultfs.support.HostFiles;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Reporter;
import io.vaultfs.tree.TreeEditor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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

  static void create(Path path, String backend, VaultOptions options) {
    build(path, backend, folder -> makeEmptyTree(folder, Backends.named(backend), options));
  }

  /** Has {@code filler} write the metadata. Packs that an earlier attempt left are its to use. */
  static <T> T build(Path path, String backend, Function<VaultFolder, T> filler) {
    Backends.named(backend);
    try {
      if (Files.exists(path) && !Files.isDirectory(path)) {
        throw new VfsException(Reason.EXISTS, path + " is not a folder; choose another place");
      }
      return new VaultCreator(new VaultFolder(Files.createDirectories(path).toRealPath()))
          .build(backend, filler);
    } catch (IOException e) {
      throw VfsException.io("cannot create " + path, e);
    }
  }

  private <T> T build(String backend, Function<VaultFolder, T> filler) throws IOException {
    Path path = folder.path();
    checkUnused();
    Files.setPosixFilePermissions(path, HostFiles.PRIVATE_FOLDER.value());
    VaultLock lock = VaultLock.acquire(folder);
    try (lock) {
      checkUnused();
      HostFiles.replace(marker, Format.newest(backend));
      HostFiles.deleteTree(folder.metadata());
      for (Path part : List.of(folder.metadata(), folder.packs())) {
        Files.createDirectories(part, HostFiles.PRIVATE_FOLDER);
      }
      T result = filler.apply(folder);
      HostFiles.sync(folder.metadata());
      HostFiles.moveDurably(marker, folder.format());
      HostFiles.sync(Objects.requireNonNullElse(path.getParent(), path));
      return result;
    }
  }

  private static Ino makeEmptyTree(
      VaultFolder folder, StorageProvider provider, VaultOptions options) {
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
    try (StorageBackend backend = provider.create(folder.metadata());
        Store store = new Store(backend, options.clock(), options.commitInterval(), false)) {
      Timeline.start(store);
      return store.write(
          transaction -> {
            Identity.ID.add(transaction, Identity.random());
            return new TreeEditor(transaction, Branch.MAIN, new Reporter())
                .add(Inode.of(NewFile.directory(owner), transaction.now()));
          });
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
