package io.vaultfs.maintenance;

import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Branches;
import io.vaultfs.history.Chains;
import io.vaultfs.history.Chronology;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.History;
import io.vaultfs.history.Moment;
import io.vaultfs.history.StagedFolders;
import io.vaultfs.history.Timeline;
import io.vaultfs.history.Version;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Deletions;
import io.vaultfs.store.Past;
import io.vaultfs.store.Receipts;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.store.Transaction;
import io.vaultfs.support.LongSet;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.InodeRow;
import io.vaultfs.tree.PastTree;
import io.vaultfs.tree.Tree;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;

/** Drops the history that a {@link Retention} does not keep. For one use. */
final class Pruner {
  private static final Duration RECEIPT_LIFE = Duration.ofDays(7);

  private final boolean dryRun;
  private final Store store;
  private final History history;
  private final Retention retention;
  private final Deletions deletions;
  private final Runnable onRecord;
  private final BiFunction<Chronology, Instant, Duration> measure;

  /**
   * Read anew after the records that it judges, so that it knows of the clock that stamped them.
   */
  private Chronology chronology;

  private final LongSet judged = new LongSet();

  /** The versions that are young, or have a young one before them. */
  private final LongSet leadingToYoung = new LongSet();

  private long states;
  private long versions;
  private long deletedFiles;

  /** {@code measure} tells how old a time in a record is. */
  Pruner(
      Store store,
      History history,
      Retention retention,
      BiFunction<Chronology, Instant, Duration> measure,
      boolean dryRun,
      Progress progress) {
    this.store = store;
    this.dryRun = dryRun;
    this.history = history;
    this.retention = retention;
    this.deletions = new Deletions(store, dryRun);
    this.onRecord = progress.counter("pruning");
    this.measure = measure;
    this.chronology = history.timeline().spans().read();
  }

  private Duration ageOf(Instant time) {
    return measure.apply(chronology, time);
  }

  private boolean isYounger(Instant time, Duration age) {
    return ageOf(time).compareTo(age) < 0;
  }

  Pruned run() {
    store.sync();
    if (!dryRun) {
      StagedFolders.clear(store, history.branches());
      history.branches().clearDeleted();
      history.timeline().spans().shorten();
    }
    NavigableSet<Long> kept = pruneStates();
    // Readers check for the state after reading, so it must be gone before any of its records is.
    deletions.commit();
    Past.prune(store.committed(), kept, deletions, onRecord);
    pruneVersions();
    history.changeLog().prune(time -> !isYounger(time, retention.deleted()), deletions);
    Receipts.prune(store.committed(), time -> !isYounger(time, RECEIPT_LIFE), deletions);
    deletions.commit();
    history.branches().forgetDeletedFolders();
    return new Pruned(states, versions, deletedFiles);
  }

  /** Returns the commits that are kept. Those after the last of them are too. */
  private NavigableSet<Long> pruneStates() {
    List<Moment> moments = history.timeline().all();
    chronology = history.timeline().spans().read();
    // Read second: a snapshot made from now on pins the last of these moments or a later one.
    Set<Commit> pinned = store.read(Branches::pins);
    NavigableSet<Long> kept = new TreeSet<>();
    for (int i = moments.size() - 1; i >= 0; i--) {
      Commit commit = moments.get(i).commit();
      if (kept.isEmpty()
          || pinned.contains(commit)
          || retention.keepsState(
              moments.get(i).time(), moments.get(i + 1).time(), ageOf(moments.get(i + 1).time()))
          || (retention.sparesReaders() && history.isBeingRead(commit))) {
        kept.add(commit.number());
      } else {
        Commit next = new Commit(kept.first());
        deletions.add(transaction -> Timeline.drop(transaction, commit, next));
        states++;
      }
    }
    return kept;
  }

  private void pruneVersions() {
    LongSet kept = new LongSet();

    List<Row<Instant>> expired = new ArrayList<>();
    long[] lastId = {0};
    store.readView(
        rows -> {
          lastId[0] = Chains.lastId(rows);
          chronology = history.timeline().spans().read();
          InodeRow.all(rows).forEach(row -> keepVersions(rows, row.inode(), kept));
          keepInheritedVersions(rows, kept);
          for (Row<FormerEntry> row : FormerEntry.all(rows)) {
            FormerEntry former = row.value();
            if (isKept(rows, row)) {
              keepVersions(rows, former.inode(), kept);
            } else {
              expired.add(new Row<>(row.key(), former.time()));
              boolean listed = former.kind() == FormerEntry.Kind.DELETED;
              deletedFiles += listed && !former.inode().isDirectory() ? 1 : 0;
            }
          }
        });
    expired.forEach(row -> deletions.add(transaction -> dropFormerEntry(transaction, row)));
    versions =
        Chains.prune(
            store.committed(),
            lastId[0],
            id -> {
              onRecord.run();
              return kept.contains(id);
            },
            deletions);
  }

  /** A file that a branch has not touched is a past record of its parent, and has versions too. */
  private void keepInheritedVersions(Rows rows, LongSet kept) {
    List<Commit> bases = Branches.list(rows).stream().map(BranchRecord::base).toList();
    if (!bases.isEmpty()) {
      for (Past<Inode> past : PastTree.allInodes(rows)) {
        if (bases.stream().anyMatch(past::visibleAt)) {
          keepVersions(rows, past.value(), kept);
        }
      }
    }
  }

  /** The note that a directory continues a deleted folder is needed for as long as it lives. */
  private boolean isKept(Rows rows, Row<FormerEntry> row) {
    FormerEntry former = row.value();
    if (!former.isDeletion() && former.inode().isDirectory()) {
      return new Tree(rows, new Branch(row.key().parse().number())).find(former.ino()) != null;
    }
    return isYounger(former.time(), retention.deleted());
  }

  /**
   * Keeps a file's last few versions, and all back to its earliest young one. A wrong clock can
   * have sorted that behind old ones.
   */
  private void keepVersions(Rows rows, Inode inode, LongSet kept) {
    onRecord.run();
    List<Long> chain = new ArrayList<>();
    int upToYoung = 0;
    Version version = Chains.find(rows, inode.isFile() ? inode.historyRef().id() : 0);
    // Chains share their old ends, so past the last few, each version is judged once.
    while (version != null
        && (judged.add(version.id()) || chain.size() < retention.lastVersions())) {
      chain.add(version.id());
      if (isYounger(version.time(), retention.versions())) {
        upToYoung = chain.size();
      }
      version = Chains.find(rows, version.previous());
    }
    if (version != null && leadingToYoung.contains(version.id())) {
      upToYoung = chain.size();
    }
    chain.subList(0, upToYoung).forEach(leadingToYoung::add);
    chain.stream().limit(Math.max(upToYoung, retention.lastVersions())).forEach(kept::add);
  }

  /** The name may have been filled and given up again since the scan. */
  private static void dropFormerEntry(Transaction transaction, Row<Instant> seen) {
    FormerEntry former = FormerEntry.find(transaction, seen.key());
    if (former != null && former.time().equals(seen.value())) {
      FormerEntry.delete(transaction, seen.key());
    }
  }
}
