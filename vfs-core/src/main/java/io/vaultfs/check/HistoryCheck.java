package io.vaultfs.check;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Branches;
import io.vaultfs.history.Chains;
import io.vaultfs.history.HistoryRecovery;
import io.vaultfs.history.InodeMemory;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.Snapshots;
import io.vaultfs.history.Timeline;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Store;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.FolderValues;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.PastEditor;
import io.vaultfs.tree.Tree;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Checks that versions can be read and that each snapshot's tree is whole. */
record HistoryCheck(Store store, LiveTree live, Timeline timeline, Rows rows, Findings findings) {
  void run(Progress progress) {
    Runnable onRecord = progress.counter("checking history");
    Chains.all(rows).forEach(row -> onRecord.run());
    for (BranchRecord guess : HistoryRecovery.lostBranches(rows)) {
      findings.add(
          Fault.MISSING_INODE,
          "the branch with the id " + guess.id() + " has no record",
          List.of(),
          () -> store.update(transaction -> HistoryRecovery.restore(transaction, guess)));
    }
    Commit latest = new Commit(Timeline.LATEST.get(rows));
    if (latest.number() > 0
        && latest.compareTo(store.durable()) <= 0
        && Timeline.firstFrom(rows, latest.number()) == null) {
      checkKept(latest, store.now(), "the latest state");
    }
    for (BranchRecord branch : Branches.list(rows)) {
      checkKept(branch.base(), branch.time(), "the base of the branch '" + branch.name() + "'");
      checkKept(
          branch.merged(), branch.time(), "the last merge of the branch '" + branch.name() + "'");
    }
    List<Snapshot> snapshots = new ArrayList<>(Snapshots.list(rows));
    snapshots.sort(Comparator.comparing(Snapshot::commit));
    for (int i = 0; i < snapshots.size(); i++) {
      Commit next = i + 1 < snapshots.size() ? snapshots.get(i + 1).commit() : store.durable();
      check(snapshots.get(i), next, onRecord);
    }
  }

  private void checkKept(Commit commit, Instant time, String what) {
    if (Timeline.timeOf(rows, commit) == null) {
      Runnable keep = () -> store.update(transaction -> Timeline.keep(transaction, commit, time));
      findings.add(Fault.BROKEN_SNAPSHOT, what + " is not listed as kept", List.of(), keep);
    }
  }

  private static boolean isFolderIn(Tree past, Ino ino) {
    return ino.equals(Ino.ROOT)
        || (!past.links(ino).isEmpty() && !past.children(ino, 0, 1).isEmpty());
  }

  /** What did not change before the next state is checked as part of that one. */
  private void check(Snapshot snapshot, Commit next, Runnable onRecord) {
    String name = snapshot.name().toString();
    checkKept(snapshot.commit(), snapshot.time(), "the state of the snapshot '" + name + "'");
    Tree past = live.asOf(snapshot.commit());

    FolderValues<VaultPath> paths = FolderValues.paths(past);
    try {
      for (Ino ino : timeline.changedBetween(live.branch(), snapshot.commit(), next)) {
        onRecord.run();
        boolean hasInode = past.find(ino) != null;
        if (!hasInode && isFolderIn(past, ino)) {
          findings.add(
              Fault.BROKEN_SNAPSHOT,
              "the snapshot '" + name + "' has lost the record of the folder that is " + ino,
              List.of(),
              () -> reviveFolder(snapshot.commit(), ino));
          continue;
        }
        for (Link link : past.links(ino)) {
          if (!hasInode || !ino.equals(past.lookup(link))) {
            VaultPath path =
                paths.of(link.directory()).map(above -> above.resolve(link.name())).orElse(null);
            findings.add(
                Fault.BROKEN_SNAPSHOT,
                "the snapshot '"
                    + name
                    + (hasInode ? "' has lost a name of " + ino : "' has lost files"),
                List.of(new Affected(path, Affected.Where.SNAPSHOT, null, name)),
                hasInode ? () -> restoreName(snapshot.commit(), link, ino) : null);
          }
        }
      }
    } catch (VfsException e) {
      if (e.reason() != Reason.IO_ERROR) {
        throw e;
      }
      findings.add(
          Fault.BROKEN_SNAPSHOT,
          "the snapshot '" + name + "' cannot be read: " + e.getMessage(),
          List.of(),
          null);
    }
  }

  /** Without its record, all that is below a folder is out of reach. */
  private void reviveFolder(Commit state, Ino ino) {
    InodeMemory memory = new InodeMemory(store.committed(), live.branch());
    Inode folder =
        Optional.ofNullable(live.present().find(ino))
            .orElseGet(() -> memory.recallFolder(ino, live.present(), store.now()));
    if (live.asOf(state).find(ino) == null) {
      store.update(transaction -> pastEditor().restoreInode(transaction, state, ino, folder));
    }
  }

  private void restoreName(Commit state, Link link, Ino ino) {
    if (live.asOf(state).lookup(link) == null) {
      store.update(transaction -> pastEditor().restoreName(transaction, state, link, ino));
    }
  }

  private PastEditor pastEditor() {
    return new PastEditor(store.committed(), live.branch());
  }
}
