package io.vaultfs.check;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.content.ExtentNodes;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Branches;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.spi.StorageBackend;
import io.vaultfs.spi.StorageSnapshot;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.support.LongSet;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.JobLock;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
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

  private final Store store;
  private final ExtentNodes nodes;
  private final Branches branches;
  private final JobLock maintenance;
  private final ChunkStore chunks;
  private final StorageBackend backend;

  /** While {@code maintenance} is held, nothing is pruned and no pack is deleted. */
  public Checker(
      CoreServices core,
      Branches branches,
      JobLock maintenance,
      ChunkStore chunks,
      StorageBackend backend) {
    this.store = core.store();
    this.nodes = core.contents().nodeStore();
    this.branches = branches;
    this.maintenance = maintenance;
    this.chunks = chunks;
    this.backend = backend;
  }

  /** With {@code full}, it reads every chunk that anything refers to, and checks its SHA-256. */
  public Report check(boolean full, Progress progress) {
    return maintenance.hold(() -> pass(full ? Depth.FULL : Depth.INDEX, new Findings(), progress));
  }

  /** The first fault that a check finds, for which it keeps using the cache of a bucket. */
  public Optional<String> firstFault(Progress progress) {
    return maintenance
        .hold(() -> pass(Depth.CACHED_INDEX, new Findings(), progress))
        .findings()
        .stream()
        .map(Finding::detail)
        .findFirst();
  }

  /** The first fault in the records whose repair could need history that nothing refers to. */
  public Optional<String> firstBrokenRecord(Progress progress) {
    return maintenance.hold(() -> pass(Depth.RECORDS, new Findings(), progress)).findings().stream()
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
    store.checkWritable();
    return maintenance.hold(
        () -> branches.main().history().exclusively(() -> repairAll(full, progress)));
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
        branches.forgetDeletedFolders();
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
    OpenBranch main = branches.main();
    LiveTree live = main.tree();
    if (store.failure().isEmpty()) {
      store.sync();
    }
    try (StorageSnapshot snapshot = backend.snapshot()) {
      Rows rows = Schema.checked(snapshot, (table, key) -> damaged(table, key, findings));
      Tree tree = new Tree(rows, live.branch());
      TreeRepairs repairs = new TreeRepairs(store, live);
      Runnable onRecord = progress.counter("reading records");
      Schema.NOT_CROSS_CHECKED.forEach(
          table -> rows.all(table, Key.EMPTY).forEach(row -> onRecord.run()));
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
      new HistoryCheck(store, live, main.history().timeline(), rows, findings).run(progress);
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
      try (ContentVerifier verifier = new ContentVerifier(rows, nodes, chunks, full, progress)) {
        Runnable reindex = once(() -> chunks.reindexFromPacks(progress.counter("reading packs")));
        LongSet seenVersions = new LongSet();
        BiConsumer<OpenBranch, Findings> checkContent =
            (own, into) ->
                new ContentCheck(
                        new Tree(rows, own.tree().branch()),
                        seenVersions,
                        own,
                        verifier,
                        (cause, files) -> into.add(cause.kind(), cause.detail(), files, reindex))
                    .run();
        for (BranchRecord branch : Branches.list(rows)) {
          checkBranch(
              branch, rows, findings.onBranch(branch.name().toString()), checkContent, progress);
        }
        checkContent.accept(main, findings);
        List<Finding> found = findings.list();
        return new Report(found.isEmpty(), full, inodes, verifier.chunks(), found);
      }
    }
  }

  private void checkBranch(
      BranchRecord branch,
      Rows rows,
      Findings findings,
      BiConsumer<OpenBranch, Findings> checkContent,
      Progress progress) {
    try {
      OpenBranch own = branches.branch(branch.id());
      new TreeCheck(
              new Tree(rows, own.tree().branch()),
              findings,
              new TreeRepairs(store, own.tree()),
              progress)
          .run();
      checkContent.accept(own, findings);
    } catch (VfsException e) {
      boolean justDeleted =
          e.reason() == Reason.NOT_FOUND && Branches.isDeleted(store.present(), branch.id());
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
        () -> new TreeRepairs(store, branches.main().tree()).dropDamaged(backend, table, key));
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
