package io.vaultfs.vault;

import io.vaultfs.check.RepairLog;
import io.vaultfs.check.Schema;
import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.ByteText;
import io.vaultfs.history.Chains;
import io.vaultfs.history.Timeline;
import io.vaultfs.spi.KeyValue;
import io.vaultfs.spi.StorageCommand;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Identity;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Sessions;
import io.vaultfs.store.Store;
import io.vaultfs.store.StoredRows;
import io.vaultfs.store.Table;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.InodeRow;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a backup notes of its vault, and whether a state of that vault may take its place. */
record BackupOrigin(StorageReader backup, StorageReader vault) {
  private static final Counter ORIGIN_COMMIT = new Counter("origin-commit");

  /** The last commit that had changed files. */
  private static final Counter ORIGIN_MOMENT = new Counter("origin-moment");

  /** A hash of {@link Schema#MADE_BY_COMMANDS}. Older backups have none. */
  private static final Counter ORIGIN_DIGEST = new Counter("origin-digest");

  /** What turns a copy of a vault's records into a backup with an id of its own. */
  static List<StorageCommand.Cell> ofBackup(StorageReader copy, long id) {
    Rows rows = new StoredRows(copy).readable();
    long origin = Identity.ID.get(rows);
    return List.of(
        // A vault that has lost its id still has a backup, though none that can be updated.
        Identity.ORIGIN.cell(origin == 0 ? Identity.random() : origin),
        ORIGIN_COMMIT.cell(position(copy)),
        ORIGIN_MOMENT.cell(Timeline.LATEST.get(rows)),
        ORIGIN_DIGEST.cell(digest(copy)),
        Identity.ID.cell(id));
  }

  /** A backup that is only looked at stays where its vault was, whatever it commits for itself. */
  private static long position(StorageReader reader) {
    Rows rows = new StoredRows(reader).readable();
    return Identity.isBackup(rows)
            && ORIGIN_MOMENT.get(rows) == Timeline.LATEST.get(rows)
            && (ORIGIN_DIGEST.get(rows) == 0 || ORIGIN_DIGEST.get(rows) == digest(reader))
        ? ORIGIN_COMMIT.get(rows)
        : Store.LAST_COMMIT.get(rows);
  }

  private static long digest(StorageReader reader) {
    MessageDigest digest = Hash.newDigest();
    for (Table<?> table : Schema.MADE_BY_COMMANDS) {
      digest.update(ByteText.encode(table.name()));
      RecordCopy.forEach(
          reader,
          table.name(),
          row -> {
            digest.update(row.key());
            digest.update(row.value());
          });
    }
    return ByteBuffer.wrap(digest.digest()).getLong() >>> 1;
  }

  /** Why an update could lose something, as words that follow the backup's path. */
  Optional<String> objection() {
    Rows theirs = new StoredRows(backup);
    Rows ours = new StoredRows(vault);
    if (!Identity.isBackup(theirs) || Identity.ORIGIN.get(theirs) != Identity.ID.get(ours)) {
      return Optional.of("is not a backup of this vault");
    }
    long commit = ORIGIN_COMMIT.get(theirs);
    Optional<String> own =
        Store.LAST_COMMIT.get(theirs) == commit ? Optional.empty() : ownWork(theirs, commit);
    if (own.isPresent()) {
      return own.map(what -> "has been written to since it was made (" + what + ")");
    }
    if (commit > position(vault)) {
      return Optional.of("is newer than this vault");
    }
    Optional<Long> session = Sessions.at(theirs, commit);
    if (!session.equals(Sessions.at(ours, commit))
        || (session.isEmpty() && contradicts(theirs, commit))) {
      return Optional.of("is of another copy of this vault, with changes that this one lacks");
    }
    if (hasWhatRepairsLost(RepairLog.since(ours, commit))) {
      return Optional.of(
          "has what a repair of this vault could not bring back, which you may want to copy out");
    }
    return session.isPresent() || sharesLastChange(theirs)
        ? Optional.empty()
        : Optional.of("is older than this vault's history, and may be of another copy of it");
  }

  private boolean hasWhatRepairsLost(Set<Key> repaired) {
    return !repaired.isEmpty()
        && Schema.HOLDING_CONTENT.stream()
            .anyMatch(
                table ->
                    any(
                        backup,
                        table,
                        row ->
                            repaired.contains(RepairLog.markOf(table, Key.wrap(row.key())))
                                && !isBack(table, row)));
  }

  /** Only a file's content and attributes count. Times and links are not worth a new backup. */
  private boolean isBack(Table<?> table, KeyValue row) {
    byte[] ours = vault.get(table.name(), row.key());
    if (ours == null || !InodeRow.areIn(table)) {
      return ours != null;
    }
    Inode was = (Inode) table.decode(row.value());
    Inode is = (Inode) table.decode(ours);
    return was.xattrs().equals(is.xattrs())
        && (was.content().equals(is.content()) || isAmongVersions(was, is));
  }

  private boolean isAmongVersions(Inode earlier, Inode file) {
    return Chains.oldestFirst(new StoredRows(vault), file.historyRef().id()).stream()
        .anyMatch(version -> version.content().equals(earlier.content()));
  }

  /** Mounting and collecting commit too, but make nothing that an update would lose. */
  private Optional<String> ownWork(Rows theirs, long commit) {
    if (Schema.FILES.stream()
        .anyMatch(table -> any(backup, table, row -> Table.born(row.value()) > commit))) {
      return Optional.of("files");
    }
    if (ORIGIN_DIGEST.get(theirs) == digest(backup)) {
      return Optional.empty();
    }
    return Schema.MADE_BY_COMMANDS.stream()
        .filter(table -> any(backup, table, row -> !isInVault(table, row)))
        .map(Table::name)
        .findFirst();
  }

  /** A source's record changes with each sync, and what a sync brings shows in the files. */
  private boolean isInVault(Table<?> table, KeyValue row) {
    return Schema.CHANGED_BY_JOBS.contains(table)
        ? vault.get(table.name(), row.key()) != null
        : holds(vault, table, row);
  }

  /** Without marks: what the vault has had since before the backup must be in the backup too. */
  private boolean contradicts(Rows theirs, long commit) {
    Commit last = new Commit(ORIGIN_MOMENT.get(theirs));
    Function<Rows, @Nullable Object> time = rows -> Timeline.timeOf(rows, last);
    boolean[] damaged = {false};
    Object ours = time.apply(new StoredRows(vault).salvaging((table, key) -> damaged[0] = true));
    return damaged[0]
        || (ours != null && !agreeOn(time))
        || Schema.FILES.stream()
            .anyMatch(
                table ->
                    any(
                        vault,
                        table,
                        row -> Table.born(row.value()) <= commit && !holds(backup, table, row)));
  }

  /** Each of these records has a time to the nanosecond, which two copies do not hit alike. */
  private boolean sharesLastChange(Rows theirs) {
    long moment = ORIGIN_MOMENT.get(theirs);
    return agreeOn(rows -> Timeline.timeOf(rows, new Commit(moment)))
        || agreeOn(rows -> Chains.find(rows, Chains.lastId(theirs)))
        || any(vault, Schema.INODES, row -> Table.born(row.value()) == moment);
  }

  private boolean agreeOn(Function<Rows, @Nullable Object> query) {
    Object theirs = query.apply(new StoredRows(backup).readable());
    return theirs != null && theirs.equals(query.apply(new StoredRows(vault).readable()));
  }

  private static boolean holds(StorageReader reader, Table<?> table, KeyValue row) {
    return Arrays.equals(row.value(), reader.get(table.name(), row.key()));
  }

  private static boolean any(StorageReader reader, Table<?> table, Predicate<KeyValue> test) {
    boolean[] found = {false};
    RecordCopy.forEach(reader, table.name(), row -> found[0] = found[0] || test.test(row));
    return found[0];
  }
}
