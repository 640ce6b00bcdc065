package io.vaultfs.check;

import io.vaultfs.chunk.Location;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.ChangeLog;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.MergeMarks;
import io.vaultfs.history.Snapshots;
import io.vaultfs.history.Span;
import io.vaultfs.history.StagedFolders;
import io.vaultfs.history.Timeline;
import io.vaultfs.history.Version;
import io.vaultfs.maintenance.PurgeJournal;
import io.vaultfs.maintenance.RetiredPacks;
import io.vaultfs.seal.Seal;
import io.vaultfs.source.ManifestLine;
import io.vaultfs.source.Source;
import io.vaultfs.spi.StorageReader;
import io.vaultfs.store.CheckedRows;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Receipt;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Sessions;
import io.vaultfs.store.Table;
import io.vaultfs.tags.Colors;
import io.vaultfs.tree.TreeTables;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The one place that names the tables of other packages. It lists them for work that takes records
 * whole, and reads none: {@code fsck} decodes them, and a backup compares them.
 */
public final class Schema {
  /** What users can make without changing an inode. */
  public static final List<Table<?>> MADE_BY_COMMANDS =
      List.of(Snapshots.TABLE, BranchRecord.TABLE, Colors.TABLE, Seal.TABLE, Source.TABLE);

  /** Those of them that change by themselves, so that only their keys tell what users have made. */
  public static final List<Table<?>> CHANGED_BY_JOBS = List.of(Source.TABLE);

  public static final Table<?> INODES = TreeTables.INODES;

  /** What every change to a file or a name writes to. */
  public static final List<Table<?>> FILES = List.of(INODES, TreeTables.ENTRIES);

  /** Each of their records may be all that leads to some content. */
  public static final List<Table<?>> HOLDING_CONTENT =
      List.of(INODES, PastRecord.TABLE, FormerEntry.TABLE, Version.TABLE, Snapshots.TABLE);

  /** Tables that no other part of the check reads to the end. */
  static final List<Table<?>> NOT_CROSS_CHECKED =
      List.of(
          Counter.TABLE,
          Sessions.TABLE,
          PurgeJournal.TABLE,
          RepairLog.TABLE,
          Span.TABLE,
          RetiredPacks.TABLE,
          Location.TABLE,
          PastRecord.TABLE,
          Timeline.CHANGED,
          TreeTables.ORPHANS,
          TreeTables.FRAGMENTED,
          TreeTables.HIDDEN,
          ChangeLog.TABLE,
          MergeMarks.TABLE,
          StagedFolders.TABLE,
          Receipt.TABLE,
          Colors.TABLE,
          Seal.TABLE,
          Source.TABLE,
          ManifestLine.TABLE,
          ManifestLine.HELD);

  private Schema() {}

  /** What can be read of a backend. A damaged record is reported, and counts as not there. */
  static Rows checked(StorageReader reader, BiConsumer<Table<?>, Key> onDamage) {
    return new CheckedRows(reader, TreeTables.WITH_HISTORY, onDamage);
  }
}
