package io.vaultfs.merge;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.BranchState;
import io.vaultfs.history.Branches;
import io.vaultfs.history.History;
import io.vaultfs.history.MergeLog;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Store;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Merges one branch into its parent. For one use. */
public final class Merger {
  /** After this many plans that writers have outdated, it plans a small merge while they wait. */
  private static final int HOPEFUL_ATTEMPTS = 2;

  /** The most changed files, of both sides together, that a small merge has. */
  private static final int SMALL_MERGE_INODES = 20_000;

  private static final int MAX_ATTEMPTS = 5;

  private final CoreServices core;
  private final Store store;
  private final Branches branches;
  private final History main;
  private final String name;
  private final Settlement settlement;
  private final ZoneId zone;
  private final Progress progress;

  public Merger(
      CoreServices core,
      Branches branches,
      String name,
      Settlement settlement,
      ZoneId zone,
      Progress progress) {
    this.core = core;
    this.store = core.store();
    this.branches = branches;
    this.main = branches.main().history();
    this.name = name;
    this.settlement = settlement;
    this.zone = zone;
    this.progress = progress;
  }

  /** It is one commit, made only if the target is as the merge found it. Durable on return. */
  public Merged run(boolean dryRun) {
    return main.exclusively(
        () -> {
          Optional<Merged> merged = Optional.empty();
          for (int attempt = 1; merged.isEmpty(); attempt++) {
            if (attempt > MAX_ATTEMPTS) {
              throw new VfsException(
                  Reason.BUSY,
                  "files keep changing while this large merge is worked out, so nothing was merged;"
                      + " pause what writes to the tree, and merge again");
            }
            store.sync();
            merged =
                new Attempt(branches.get(name), main.timeline().latest().commit())
                    .run(dryRun, attempt > HOPEFUL_ATTEMPTS);
          }
          store.sync();
          return merged.get();
        });
  }

  /** A merge of the branch as of one commit. */
  private final class Attempt {
    private final BranchRecord branch;
    private final Commit commit;
    private final LiveTree target;
    private final BranchState base;
    private final BranchState source;

    Attempt(BranchRecord branch, Commit commit) {
      this.branch = branch;
      this.commit = commit;
      this.target = branches.branch(branch.parent()).tree();
      Branch own = branches.branch(branch.id()).tree().branch();
      this.base = new BranchState(own, branch.merged());
      this.source = new BranchState(own, commit);
    }

    /** Empty if the target has changed since the commit. */
    Optional<Merged> run(boolean dryRun, boolean mayHoldWriters) {
      Plan early = plan(target.asOf(commit), Set.of(), progress.counter("merging"));
      if (dryRun || isBlocked(early)) {
        return Optional.of(result(early, false));
      }
      Merged expected = result(early, true);
      early.measure(expected.changes()).checkDisk(core.space());
      boolean whileWritersWait =
          mayHoldWriters
              && early.ours().touchedCount() + early.theirs().touchedCount() <= SMALL_MERGE_INODES;
      return target.write(
          tree -> {
            Set<Ino> later = main.timeline().changedBetween(tree.branch(), commit, store.durable());
            later.addAll(target.uncommittedInodes());
            if (early.survives(later, tree)) {
              return Optional.of(publish(tree, early, expected));
            }
            return whileWritersWait && later.size() <= SMALL_MERGE_INODES
                ? Optional.of(planAndPublish(tree, later))
                : Optional.empty();
          });
    }

    private Merged planAndPublish(TreeEditor tree, Set<Ino> later) {
      Plan plan = plan(tree, later, () -> {});
      Merged merged = result(plan, !isBlocked(plan));
      if (!merged.applied()) {
        return merged;
      }
      plan.measure(merged.changes());
      return publish(tree, plan, merged);
    }

    private boolean isBlocked(Plan plan) {
      return settlement == Settlement.NONE && !plan.conflicts().isEmpty();
    }

    private Plan plan(Tree into, Set<Ino> later, Runnable onFile) {
      Tree common = base.tree(store);
      Set<Ino> ourChanges =
          base.changesTo(new BranchState(target.branch(), commit), main.timeline());
      ourChanges.addAll(later);
      Set<Ino> theirChanges = base.changesTo(source, main.timeline());
      String mark =
          " ("
              + name.substring(
                  0,
                  name.offsetByCodePoints(0, Math.min(32, name.codePointCount(0, name.length()))))
              + ")";
      return new Planner(
              common,
              new Planner.Changed(into, ourChanges),
              new Planner.Changed(source.tree(store), theirChanges),
              core.contents(),
              settlement,
              mark)
          .plan(onFile);
    }

    private Merged result(Plan plan, boolean applied) {
      return new Merged(
          name,
          branches.nameOf(branch.parent()),
          applied,
          isBlocked(plan) ? List.of() : plan.changes(),
          plan.conflicts(),
          null);
    }

    private Merged publish(TreeEditor tree, Plan plan, Merged merged) {
      target.rewrite(tree, plan.steps(tree));
      MergeLog.merged(tree, branch, commit);
      return plan.replacesRepository()
          ? merged.keptIn(main.snapshots().before("merge", tree.transaction(), zone).name())
          : merged;
    }
  }
}
