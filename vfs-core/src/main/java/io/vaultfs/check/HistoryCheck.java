package io.vaultfs.check;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.Branches;
import io.vaultfs.history.Snapshot;
import io.vaultfs.history.Snapshots;
import io.vaultfs.history.Timeline;
import io.vaultfs.history.Version;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.FolderPaths;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Checks that versions can be read and that each snapshot's tree is whole. */
record HistoryCheck(LiveTree live, Timeline timeline, Rows rows, Findings findings) {
  void run(Progress progress) {
    Runnable onRecord = progress.counter("checking history");
    rows.all(Version.TABLE, Key.EMPTY).forEach(row -> onRecord.run());
    new LostBranches(live, rows, findings).find();
    Commit latest = new Commit(Timeline.LATEST.get(rows));
    if (latest.number() > 0
        && latest.compareTo(live.store().durable()) <= 0
        && rows.scan(Timeline.MOMENTS, latest.key(), null, 1).isEmpty()) {
      checkKept(latest, live.store().now(), "the latest state");
    }
    for (BranchRecord branch : Branches.list(rows)) {
      checkKept(branch.base(), branch.time(), "the base of the branch '" + branch.name() + "'");
      checkKept(
          branch.merged(), branch.time(), "the last merge of the branch '" + branch.name() + "'");
    }
    List<Snapshot> snapshots = new ArrayList<>(Snapshots.list(rows));
    snapshots.sort(Comparator.comparing(Snapshot::commit));
    for (int i = 0; i < snapshots.size(); i++) {
      Commit next =
          i + 1 < snapshots.size() ? snapshots.get(i + 1).commit() : live.store().durable();
      check(snapshots.get(i), next, onRecord);
    }
  }

  private void checkKept(Commit commit, Instant time, String what) {
    if (rows.get(Timeline.MOMENTS, commit.key()) == null) {
      Runnable keep =
          () ->
              live.store()
                  .update(transaction -> transaction.put(Timeline.MOMENTS, commit.key(), time));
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
    PastRepairs repairs = new PastRepairs(live, snapshot.commit());
    FolderPaths paths = new FolderPaths();
    try {
      for (Ino ino : timeline.changedBetween(live.branch(), snapshot.commit(), next)) {
        onRecord.run();
        boolean hasInode = past.find(ino) != null;
        if (!hasInode && isFolderIn(past, ino)) {
          findings.add(
              Fault.BROKEN_SNAPSHOT,
              "the snapshot '" + name + "' has lost the record of the folder that is " + ino,
              List.of(),
              () -> repairs.reviveFolder(ino));
          continue;
        }
        for (Link link : past.links(ino)) {
          if (!hasInode || !ino.equals(past.lookup(link))) {
            VaultPath path =
                paths
                    .of(past, link.directory())
                    .map(above -> above.resolve(link.name()))
                    .orElse(null);
            findings.add(
                Fault.BROKEN_SNAPSHOT,
                "the snapshot '"
                    + name
                    + (hasInode ? "' has lost a name of " + ino : "' has lost files"),
                List.of(new Affected(path, Affected.Where.SNAPSHOT, null, name)),
                hasInode ? () -> repairs.restoreName(link, ino) : null);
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
}
