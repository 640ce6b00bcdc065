package io.vaultfs.vault;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.cluster.Cluster;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Timeline;
import io.vaultfs.migration.Format;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageSnapshot;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Identity;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.store.StoredRows;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Makes backups and migrations: copies of one state of a vault that may be in use meanwhile. */
public final class VaultCopier {
  /**
   * In a copy: the vault that it is of, that vault's commit, and the last one that changed files.
   */
  private static final Counter ORIGIN_COMMIT = new Counter("origin-commit");

  private static final Counter ORIGIN_MOMENT = new Counter("origin-moment");

  private final Vault vault;
  private final StorageBackend backend;
  private final ChunkStore chunks;

  VaultCopier(Vault vault, StorageBackend backend, ChunkStore chunks) {
    this.vault = vault;
    this.backend = backend;
    this.chunks = chunks;
  }

  private enum Mode {
    /** Takes damage along and reports it: a copy of what is left is worth having. */
    FIRST_BACKUP,
    /** Never lets damage replace what may be the only good copy. */
    UPDATE,
    /** The same, and replaces packs that have been damaged in the backup. */
    FULL_UPDATE,
    MIGRATION;

    boolean isUpdate() {
      return this == UPDATE || this == FULL_UPDATE;
    }
  }

  /**
   * Copies the vault into a missing or empty folder, or brings an earlier backup of it up to date.
   * One that is cut short leaves no vault, or the earlier backup.
   *
   * @param full whether to read what an earlier backup has, and copy again what is damaged there
   */
  public Copied backUp(Path path, boolean full, Progress progress) {
    if (!new VaultFolder(path).isVault()) {
      return create(
          path,
          Layout.local(vault.layout().isShared() ? Backends.DEFAULT : vault.backendName()),
          Mode.FIRST_BACKUP,
          progress);
    }
    VaultFolder folder = VaultFolder.existing(path);
    VaultLock lock = VaultLock.acquire(folder);
    try (lock) {
      Stores stores =
          Stores.of(folder, Format.read(path).backend(), new Settings(folder.settings()));
      long id = checkIsOwnBackup(stores);
      return copy(stores, id, full ? Mode.FULL_UPDATE : Mode.UPDATE, progress);
    } catch (IOException e) {
      throw VfsException.io("cannot read " + path, e);
    }
  }

  /** Copies the vault onto another backend, and verifies every record and chunk of the copy. */
  public Copied migrate(Path path, Layout layout, Progress progress) {
    if (new VaultFolder(path).isVault()) {
      throw new VfsException(Reason.EXISTS, path + " is a vault already; choose a new folder");
    }
    return create(path, layout, Mode.MIGRATION, progress);
  }

  private Copied create(Path path, Layout layout, Mode mode, Progress progress) {
    return VaultCreator.build(
        path, layout, stores -> copy(stores, Identity.random(), mode, progress));
  }

  /** Returns the backup's id. */
  private long checkIsOwnBackup(Stores stores) {
    VaultFolder folder = stores.folder();
    // For writing, so that a SQLite log is folded in and cannot outlive its database.
    try (StorageBackend old = stores.openBackend(false)) {
      Rows theirs = new StoredRows(old);
      String fault = "";
      if (Identity.ORIGIN.get(theirs) == 0
          || Identity.ORIGIN.get(theirs) != Identity.ID.get(new StoredRows(backend))) {
        fault = "is not a backup of this vault";
      } else if (ORIGIN_MOMENT.get(theirs) != Timeline.LATEST.get(theirs)) {
        fault = "has been written to since it was made";
      } else if (ORIGIN_COMMIT.get(theirs) > vault.durableCommit().number()) {
        fault = "is newer than this vault";
      }
      if (!fault.isEmpty()) {
        throw new VfsException(
            Reason.EXISTS,
            folder.path() + " " + fault + ", so it is left alone; back up to a new folder");
      }
      return Identity.ID.get(theirs);
    }
  }

  private Copied copy(Stores stores, long id, Mode mode, Progress progress) {
    VaultFolder folder = stores.folder();
    return vault
        .maintenance()
        .undisturbed(
            () -> {
              List<String> faults = new ArrayList<>();
              vault
                  .checker()
                  .check(false, progress)
                  .findings()
                  .forEach(each -> faults.add(each.detail()));
              refuseDamage(faults, mode);
              try (StorageSnapshot snapshot = backend.snapshot();
                  PackStore target = stores.openPacks()) {

                chunks.endPack();
                PackCopy packs =
                    new PackCopy(
                        chunks.packs(),
                        target,
                        new StoredRows(snapshot),
                        !faults.isEmpty(),
                        progress);
                copyPacks(packs, target, mode, faults);
                long records =
                    copyRecords(
                        new RecordCopy(snapshot, dataCollections(), progress), stores, id, mode);
                packs.deleteUnwanted();
                return new Copied(
                    folder.path(),
                    stores.layout().backend(),
                    records,
                    packs.packs(),
                    packs.bytes(),
                    packs.keptPacks(),
                    faults);
              } catch (IOException e) {
                throw VfsException.io("cannot write " + folder.path(), e);
              }
            });
  }

  private Set<String> dataCollections() {
    Set<String> names = new HashSet<>(backend.collections());
    names.removeAll(Cluster.COLLECTIONS);
    names.remove(Charter.TABLE.name());
    return names;
  }

  private void copyPacks(PackCopy packs, PackStore target, Mode mode, List<String> faults) {
    if (mode == Mode.FULL_UPDATE) {
      packs.distrustKeptPacks();
    }
    if (mode.isUpdate()) {
      packs.firstFault(chunks.packs()).ifPresent(faults::add);
      refuseDamage(faults, mode);
    }
    packs.copy();
    if (!mode.isUpdate() && faults.isEmpty()) {
      packs.firstFault(target).ifPresent(faults::add);
      refuseDamage(faults, mode);
    }
  }

  private static void refuseDamage(List<String> faults, Mode mode) {
    if (!faults.isEmpty() && mode != Mode.FIRST_BACKUP) {
      throw VfsException.damaged(
          faults.get(0)
              + (mode.isUpdate()
                  ? ", so the backup is left as it was"
                  : ", so nothing was migrated")
              + "; run 'vaultfs fsck --full --repair' and 'vaultfs compact'");
    }
  }

  /** A backend is one file once it is closed, so a rename puts the new state in place. */
  private long copyRecords(RecordCopy copy, Stores stores, long id, Mode mode) throws IOException {
    VaultFolder folder = stores.folder();
    Path draft = folder.path().resolve("metadata.new");
    HostFiles.deleteTree(draft);
    long records;
    try (StorageBackend target = stores.createBackend(HostFiles.createFolder(draft))) {
      records = copy.into(target);
      if (mode == Mode.MIGRATION) {
        copy.verify(target, records);
      }
      Rows rows = new StoredRows(target);
      target.commit(
          new StorageCommand(
              List.of(),
              List.of(
                  Identity.ORIGIN.cell(mode == Mode.MIGRATION ? 0 : Identity.ID.get(rows)),
                  ORIGIN_COMMIT.cell(Store.LAST_COMMIT.get(rows)),
                  ORIGIN_MOMENT.cell(Timeline.LATEST.get(rows)),
                  Identity.ID.cell(id))));
      if (stores.layout().isShared()) {
        vault.sources().bequeath(folder.note("sources"));
        Charter.grant(target, stores.layout(), vault.settings().sharedTexts());
      }
    }
    HostFiles.deleteTree(folder.index());
    for (Path file : HostFiles.list(draft)) {
      HostFiles.moveDurably(HostFiles.adopt(file), folder.metadata().resolve(file.getFileName()));
    }
    Files.delete(draft);
    if (Files.exists(vault.folder().settings())) {
      HostFiles.replace(folder.settings(), Files.readAllBytes(vault.folder().settings()));
    }
    if (vault.layout().isShared()) {
      Settings copied = new Settings(folder.settings());
      Setting.ALL.stream()
          .filter(each -> each.isShared() && !copied.text(each).equals(vault.settings().text(each)))
          .forEach(each -> copied.set(each, vault.settings().text(each)));
    }
    if (mode.isUpdate()) {
      HostFiles.replace(folder.format(), Format.newest(stores.layout().backend()));
    }
    return records;
  }
}
