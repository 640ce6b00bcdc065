package io.vaultfs.history;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Commit;
import io.vaultfs.store.CommitStep;
import io.vaultfs.store.VaultClock;
import io.vaultfs.support.Cache;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.JobLock;
import io.vaultfs.tree.PastFiles;
import java.time.Duration;
import java.util.List;

/** The part of the history that all branches have in common. */
public final class VaultHistory {
  /** Background pruning spares a past state for this long after it was last read. */
  private static final Duration READ_GRACE = Duration.ofMinutes(10);

  private static final int MAX_READ_STATES = 1024;

  final Timeline timeline;
  final Snapshots snapshots;
  final PastFiles pastFiles;
  final ChangeLog changeLog;

  /** Held to remove history, and to act on history that must not go meanwhile. */
  final JobLock lock;

  private final VaultClock clock;
  private final Cache<Commit, Long> lastRead = Cache.counting(MAX_READ_STATES);

  public VaultHistory(CoreServices core) {
    this.timeline = new Timeline(core.store());
    this.snapshots = new Snapshots(core.store(), timeline);
    this.pastFiles = new PastFiles(core.store(), core.contents());
    this.changeLog = new ChangeLog(core.store());
    this.lock = core.coordination().jobLock("history");
    this.clock = core.store().clock();
  }

  /** What history adds to each commit. */
  public List<CommitStep> commitSteps() {
    return List.of(timeline, timeline.spans(), changeLog);
  }

  /** Notes that a state is being read, and fails if it has been pruned. */
  void checkKept(Commit commit) {
    lastRead.put(commit, clock.uptimeNanos());
    if (!timeline.isKept(commit)) {
      throw new VfsException(Reason.STALE, "that state has just been pruned");
    }
  }

  boolean isBeingRead(Commit commit) {
    Long nanos = lastRead.get(commit);
    return nanos != null && clock.uptimeNanos() - nanos < READ_GRACE.toNanos();
  }
}
