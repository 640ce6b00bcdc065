package io.vaultfs.check;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.chunk.Location;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Branches;
import io.vaultfs.history.ChangeLog;
import io.vaultfs.history.History;
import io.vaultfs.history.MergeMarks;
import io.vaultfs.history.Span;
import io.vaultfs.history.Staged;
import io.vaultfs.history.Timeline;
import io.vaultfs.maintenance.Maintenance;
import io.vaultfs.maintenance.PurgeJournal;
import io.vaultfs.maintenance.RetiredPacks;
import io.vaultfs.seal.Seal;
import io.vaultfs.source.Source;
import io.vaultfs.source.Synced;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageSnapshot;
import io.vaultfs.store.Counter;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Receipt;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Sessions;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.support.LongSet;
import io.vaultfs.support.Progress;
import io.vaultfs.tags.Colors;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeTables;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Checks and repairs a vault, which may be in use meanwhile. */
public final class Checker {
  /** Tables that no other part of the check reads to the end. */
  private static final List<Table<?>> OTHER_TABLES =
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
          Staged.TABLE,
          Receipt.TABLE,
          Colors.TABLE,
          Seal.TABLE,
          Source.TABLE,
          Synced.TABLE,
          Synced.HELD);

  private final LiveTree live;
  private final History history;
  private final Maintenance maintenance;
  private final ChunkStore chunks;
  private final StorageBackend backend;

  public Checker(
      LiveTree live,
      History history,
      Maintenance maintenance,
      ChunkStore chunks,
      StorageBackend backend) {
    this.live = live;
    this.history = history;
    this.maintenance = maintenance;
    this.chunks = chunks;
    this.backend = backend;
  }

  /** With {@code full}, it reads every chunk that anything refers to, and checks its SHA-256. */
  public Report check(boolean full, Progress progress) {
    return maintenance.undisturbed(
        () -> pass(full ? Depth.FULL : Depth.INDEX, new Findings(), progress));
  }

  /** The first fault that a check finds, for which it keeps using the cache of a bucket. */
  public Optional<String> firstFault(Progress progress) {
    return maintenance
        .undisturbed(() -> pass(Depth.CACHED_INDEX, new Findings(), progress))
        .findings()
        .stream()
        .map(Finding::detail)
        .findFirst();
  }

  /** The first fault in the records whose repair could need history that nothing refers to. */
  public Optional<String> firstBrokenRecord(Progress progress) {
    return maintenance
        .undisturbed(() -> pass(Depth.RECORDS, new Findings(), progress))
        .findings()
        .stream()
        .filter(
            each ->
                each.repairable()
                    && !EnumSet.of(Fault.LINK_COUNT, Fault.TAG_INDEX).contains(each.kind()))
        .map(Finding::detail)
        .findFirst();
  }

  /** How far a pass goes. */
  private enum Depth {
    RECORDS,
    CACHED_INDEX,
    INDEX,
    FULL
  }

  /** Mends one kind of fault at a time, and checks again after each. Durable on return. */
  public Report repair(boolean full, Progress progress) {
    live.store().checkWritable();
    return maintenance.undisturbed(() -> history.exclusively(() -> repairAll(full, progress)));
  }

  private Report repairAll(boolean full, Progress progress) {
    Set<Findings.Cause> tried = new HashSet<>();
    Map<Findings.Cause, Finding> seen = new LinkedHashMap<>();
    // Content is read only once the cheap passes find nothing more to mend.
    boolean reading = false;
    while (true) {
      Findings findings = new Findings();
      Report report = pass(reading ? Depth.FULL : Depth.INDEX, findings, progress);
      report
          .findings()
          .forEach(each -> seen.putIfAbsent(new Findings.Cause(each.kind(), each.detail()), each));
      if (findings.repairEarliest(tried).isPresent()) {
        history.branches().forEachOpen(each -> each.recorder().rearranged());
      } else if (full && !reading) {
        reading = true;
      } else {
        Stream<Finding> mended =
            seen.entrySet().stream()
                .filter(each -> tried.contains(each.getKey()) && !findings.has(each.getValue()))
                .map(Map.Entry::getValue)
                .map(each -> new Finding(each.kind(), each.detail(), each.affected(), true, true));
        Stream<Finding> left =
            report.findings().stream()
                .map(
                    each -> new Finding(each.kind(), each.detail(), each.affected(), false, false));
        return new Report(
            report.clean(),
            full,
            report.inodes(),
            report.chunks(),
            Stream.concat(mended, left).toList());
      }
    }
  }

  private Report pass(Depth depth, Findings findings, Progress progress) {
    boolean full = depth == Depth.FULL;
    Store store = live.store();
    if (store.failure().isEmpty()) {
      store.sync();
    }
    try (StorageSnapshot snapshot = backend.snapshot()) {
      Rows rows = new Salvage(snapshot, (table, key) -> damaged(table, key, findings));
      Tree tree = new Tree(rows, live.branch());
      TreeRepairs repairs = new TreeRepairs(live);
      Runnable onRecord = progress.counter("reading records");
      OTHER_TABLES.forEach(table -> rows.all(table, Key.EMPTY).forEach(row -> onRecord.run()));
      new CounterFloors(snapshot)
          .wrong()
          .forEach(
              (counter, least) ->
                  findings.add(
                      Fault.WRONG_COUNTER,
                      "the counter '" + counter + "' is lost or wrong",
                      List.of(),
                      () -> repairs.raise(counter, least)));
      long inodes = new TreeCheck(tree, findings, repairs, progress).run();
      new HistoryCheck(live, history.timeline(), rows, findings).run(progress);
      if (depth == Depth.RECORDS) {
        Branches.list(rows)
            .forEach(
                branch ->
                    checkBranch(
                        branch,
                        rows,
                        findings.onBranch(branch.name().toString()),
                        (own, into) -> {},
                        progress));
        return new Report(findings.list().isEmpty(), false, inodes, 0, findings.list());
      }
      if (depth != Depth.CACHED_INDEX) {
        chunks.packs().dropCache();
      }
      try (Verdicts verdicts =
          new Verdicts(rows, live.contents().trees(), chunks, full, progress)) {
        Runnable reindex = once(() -> chunks.reindexFromPacks(progress.counter("reading packs")));
        LongSet seenVersions = new LongSet();
        BiConsumer<History, Findings> checkContent =
            (own, into) ->
                new ContentCheck(
                        new Tree(rows, own.live().branch()),
                        seenVersions,
                        own,
                        verdicts,
                        (cause, files) -> into.add(cause.kind(), cause.detail(), files, reindex))
                    .run();
        for (BranchRecord branch : Branches.list(rows)) {
          checkBranch(
              branch, rows, findings.onBranch(branch.name().toString()), checkContent, progress);
        }
        checkContent.accept(history, findings);
        List<Finding> found = findings.list();
        return new Report(found.isEmpty(), full, inodes, verdicts.chunks(), found);
      }
    }
  }

  private void checkBranch(
      BranchRecord branch,
      Rows rows,
      Findings findings,
      BiConsumer<History, Findings> checkContent,
      Progress progress) {
    try {
      History own = history.branches().open(branch.id());
      new TreeCheck(
              new Tree(rows, own.live().branch()), findings, new TreeRepairs(own.live()), progress)
          .run();
      checkContent.accept(own, findings);
    } catch (VfsException e) {
      boolean justDeleted =
          e.reason() == Reason.NOT_FOUND
              && live.store().present().get(BranchRecord.DOOMED, branch.key()) != null;
      if (e.reason() != Reason.IO_ERROR && e.reason() != Reason.NOT_FOUND) {
        throw e;
      }
      if (!justDeleted) {
        findings.add(
            Fault.BROKEN_SNAPSHOT,
            "what it inherits cannot be read: " + e.getMessage(),
            List.of(),
            null);
      }
    }
  }

  private void damaged(Table<?> table, Key key, Findings findings) {
    findings.add(
        Fault.DAMAGED_RECORD,
        "the record " + key + " in " + table + " cannot be read",
        List.of(),
        () -> new RecordRepairs(live, backend).mend(table, key));
  }

  private static Runnable once(Runnable work) {
    AtomicBoolean done = new AtomicBoolean();
    return () -> {
      if (!done.getAndSet(true)) {
        work.run();
      }
    };
  }
}
