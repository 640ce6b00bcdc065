package io.vaultfs.vault;

import static java.util.Objects.requireNonNull;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.IndexEntry;
import io.vaultfs.cluster.Cluster;
import io.vaultfs.cluster.SharedConfig;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.spi.StorageSnapshot;
import io.vaultfs.store.Identity;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Sessions;
import io.vaultfs.store.Store;
import io.vaultfs.store.StoredRows;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Progress;
import io.vaultfs.upgrade.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Makes backups and migrations: copies of one state of a vault that may be in use meanwhile. */
public final class VaultCopier {
  private final VaultParts vault;
  private final Store store;
  private final StorageBackend backend;
  private final ChunkStore chunks;
  private final Optional<GuardedBucket> bucket;

  VaultCopier(VaultParts vault) {
    this.vault = vault;
    this.store = vault.core.store();
    this.backend = vault.backend;
    this.chunks = vault.chunks;
    this.bucket =
        vault.guardedPacks instanceof GuardedBucket guarded
            ? Optional.of(guarded)
            : Optional.empty();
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
   * One that is cut short leaves no vault, or the earlier backup. It starts none where a disk seems
   * to be missing.
   *
   * @param full whether to read what an earlier backup has, and copy again what is damaged there
   */
  public Copied backUp(Path path, boolean full, Progress progress) {
    Path target = resolved(path);
    if (!new VaultFolder(target).isVault()) {
      new BackupPlaces(vault.folder).checkMayStart(target);
      return startBackup(target, progress);
    }
    VaultFolder folder = VaultFolder.existing(target);
    VaultLock lock = VaultLock.acquire(folder);
    try (lock) {
      LayoutOpener opener =
          LayoutOpener.of(folder, Format.read(target).backend(), new Settings(folder.settings()));
      return remembered(copy(opener, full ? Mode.FULL_UPDATE : Mode.UPDATE, progress));
    } catch (IOException e) {
      throw VfsException.io("cannot read " + path, e);
    }
  }

  /** Makes a first backup in a missing or empty folder, on whichever disk is there. */
  public Copied startBackup(Path path, Progress progress) {
    String name = vault.layout.isShared() ? Backends.DEFAULT : vault.layout.backend();
    return remembered(create(path, Layout.local(name), Mode.FIRST_BACKUP, progress));
  }

  private Copied remembered(Copied copied) {
    new BackupPlaces(vault.folder).remember(copied.vault());
    return copied;
  }

  /** Copies the vault onto another backend, and verifies every record and chunk of the copy. */
  public Copied migrate(Path path, Layout layout, Progress progress) {
    return create(path, layout, Mode.MIGRATION, progress);
  }

  /** Fails, and says why, if this is a copy that may only read its bucket. */
  public void checkMayWrite() {
    bucket.ifPresent(GuardedBucket::check);
  }

  /**
   * Makes a backup a vault of its own, which is pruned and no longer updated. Gives a copy of a
   * vault's folder the bucket, in which it will then delete what only the other copies need.
   */
  public Adoption adopt(boolean dryRun) {

    Adoption adoption =
        new Adoption(
            Identity.isBackup(store.present()), bucket.filter(each -> !each.isOwn()).isPresent());
    if (dryRun) {
      return adoption;
    }
    store.checkWritable();
    if (adoption.bucket()) {
      bucket.orElseThrow().adopt();
    }
    if (adoption.backup()) {
      store.update(Identity.ORIGIN::clear);
      store.sync();
    }
    return adoption;
  }

  /** With links resolved as far as it exists. */
  private static Path resolved(Path path) {
    if (path.toString().isEmpty()) {
      throw new VfsException(Reason.INVALID, "a path is empty; name a folder");
    }
    Path whole = path.toAbsolutePath();
    Path existing = whole;
    while (!Files.exists(existing)) {
      existing = requireNonNull(existing.getParent());
    }
    try {
      return existing.toRealPath().resolve(existing.relativize(whole)).normalize();
    } catch (IOException e) {
      throw VfsException.io("cannot read " + existing, e);
    }
  }

  private Copied create(Path path, Layout layout, Mode mode, Progress progress) {
    if (new VaultFolder(path).isVault()) {
      throw new VfsException(Reason.EXISTS, path + " is a vault already; choose a new folder");
    }
    return VaultCreator.build(path, layout, opener -> copy(opener, mode, progress));
  }

  private Copied copy(LayoutOpener opener, Mode mode, Progress progress) {
    return vault.maintenance.undisturbed(
        () -> {
          long id = mode.isUpdate() ? checkMayUpdate(opener) : Identity.random();
          Faults faults = new Faults(mode);
          if (mode != Mode.MIGRATION) {
            faults.tolerate(this::markSession);
          }
          faults.tolerate(
              () ->
                  vault
                      .checker
                      .check(false, progress)
                      .findings()
                      .forEach(each -> faults.add(each.detail())));
          try (StorageSnapshot snapshot = backend.snapshot();
              PackStore target = opener.openPacks()) {
            faults.tolerate(chunks::endPack);
            PackCopy packs = copyPacks(snapshot, opener, target, faults, progress);
            RecordCopy copy = new RecordCopy(snapshot, dataCollections(), progress);
            long records = copyRecords(copy, opener, id, faults);
            packs.deleteUnwanted();
            return new Copied(
                opener.folder().path(),
                opener.layout().backend(),
                records,
                packs.packs(),
                packs.bytes(),
                packs.keptPacks(),
                List.copyOf(faults.found));
          } catch (IOException e) {
            throw VfsException.io("cannot write " + opener.folder().path(), e);
          }
        });
  }

  /** An older vault gets its first mark, by which the next update knows it however it is pruned. */
  private void markSession() {

    Rows rows = store.committed();
    if (!store.isReadOnly()
        && store.failure().isEmpty()
        && !Identity.isBackup(rows)
        && Sessions.at(rows, store.durable().number()).isEmpty()) {
      store.update(transaction -> transaction.note(this));
      store.sync();
    }
  }

  /** Returns the backup's id. */
  private long checkMayUpdate(LayoutOpener opener) {
    Optional<String> objection = Optional.of("is not a backup of this vault");
    if (!opener.folder().usesServers()) {
      // For writing, so that a SQLite log is folded in and cannot outlive its database.
      try (StorageBackend old = opener.openBackend(false);
          StorageSnapshot ours = backend.snapshot()) {
        objection = new BackupOrigin(old, ours).objection();
        if (objection.isEmpty()) {
          return Identity.ID.get(new StoredRows(old));
        }
      }
    }
    throw new VfsException(
        Reason.EXISTS,
        opener.folder().path()
            + " "
            + objection.get()
            + ", so it is left alone; back up to a new folder");
  }

  private Set<String> dataCollections() {
    Set<String> names = new HashSet<>(backend.collections());
    names.removeAll(Cluster.COLLECTIONS);

    return names;
  }

  private PackCopy copyPacks(
      StorageReader snapshot,
      LayoutOpener opener,
      PackStore target,
      Faults faults,
      Progress progress) {
    Mode mode = faults.mode;
    Rows index =
        new StoredRows(snapshot)
            .salvaging(
                (table, key) ->
                    faults.add("the record " + key + " in " + table + " cannot be read"));
    PackStore source =
        mode == Mode.FIRST_BACKUP ? new SalvagedPacks(chunks.packs(), faults::add) : chunks.packs();
    PackCopy packs = new PackCopy(source, target, index, !faults.found.isEmpty(), progress);
    packs.missingPack().ifPresent(faults::add);
    if (mode.isUpdate()) {
      try (StorageBackend old = opener.openBackend(false)) {
        Rows earlier = new StoredRows(old).readable();
        // A pack of the same number, size and start is the same only if the backup says so too.
        packs.distrustKeptPacks(
            row ->
                mode == Mode.FULL_UPDATE
                    || !row.location().equals(IndexEntry.find(earlier, row.hash())));
        packs.firstFault(source).ifPresent(faults::add);
        packs.moveAside(old);
      }
    }
    packs.copy();
    if (!mode.isUpdate() && faults.found.isEmpty()) {
      packs.firstFault(target).ifPresent(faults::add);
    }
    return packs;
  }

  /** The damage that a first backup takes along. Any other copy ends at the first. */
  private static final class Faults {
    final Mode mode;
    final Set<String> found = new LinkedHashSet<>();

    Faults(Mode mode) {
      this.mode = mode;
    }

    void add(String fault) {
      if (mode != Mode.FIRST_BACKUP) {
        throw VfsException.damaged(
            fault
                + (mode.isUpdate()
                    ? ", so the backup is left as it was"
                    : ", so nothing was migrated")
                + "; run 'vaultfs fsck --full --repair' and 'vaultfs compact'");
      }
      found.add(fault);
    }

    void tolerate(VfsException failure) {
      if (mode != Mode.FIRST_BACKUP
          || !Set.of(Reason.IO_ERROR, Reason.NO_SPACE).contains(failure.reason())) {
        throw failure;
      }
      add(requireNonNull(failure.getMessage()));
    }

    void tolerate(Runnable step) {
      try {
        step.run();
      } catch (VfsException e) {
        tolerate(e);
      }
    }
  }

  /** A backend is one file once it is closed, so a rename puts the new state in place. */
  private long copyRecords(RecordCopy copy, LayoutOpener opener, long id, Faults faults)
      throws IOException {
    Mode mode = faults.mode;
    VaultFolder folder = opener.folder();
    Path draft = folder.path().resolve("metadata.new");
    HostFiles.deleteTree(draft);
    long records;
    try (StorageBackend target = opener.createBackend(HostFiles.createFolder(draft))) {
      records = copy.into(target, faults::tolerate);
      if (mode == Mode.MIGRATION) {
        copy.verify(target, records);
      }
      target.commit(
          new StorageCommand(
              List.of(),
              mode == Mode.MIGRATION
                  ? List.of(Identity.ORIGIN.cell(0), Identity.ID.cell(id))
                  : BackupOrigin.ofBackup(target, id)));
      if (opener.layout().isShared()) {
        vault.sources.bequeath(folder.note("sources"));
        SharedConfig.write(
            target,
            opener.layout().backend(),
            opener.layout().store(),
            vault.settings.sharedTexts());
      }
    }
    HostFiles.deleteTree(folder.index());
    for (Path file : HostFiles.list(draft)) {
      HostFiles.moveDurably(HostFiles.adopt(file), folder.metadata().resolve(file.getFileName()));
    }
    Files.delete(draft);
    if (Files.exists(vault.folder.settings())) {
      HostFiles.replace(folder.settings(), Files.readAllBytes(vault.folder.settings()));
    }
    if (vault.layout.isShared()) {
      Settings copied = new Settings(folder.settings());
      Setting.ALL.stream()
          .filter(each -> each.isShared() && !copied.text(each).equals(vault.settings.text(each)))
          .forEach(each -> copied.set(each, vault.settings.text(each)));
    }
    if (mode.isUpdate()) {
      HostFiles.replace(folder.format(), Format.newest(opener.layout().backend()));
    }
    return records;
  }
}
