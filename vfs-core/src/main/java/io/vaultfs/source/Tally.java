package io.vaultfs.source;

import io.vaultfs.fs.VaultPath;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** The counts of a running sync. */
final class Tally {
  private static final int MAX_ERRORS = 1000;

  private final Instant started;
  private final List<SyncJob.Failure> errors = new ArrayList<>();
  private long failed;
  long added;
  long changed;
  long moved;
  long deleted;
  long unchanged;
  long bytesRead;

  Tally(Instant started) {
    this.started = started;
  }

  void fail(VaultPath path, String error) {
    if (failed++ < MAX_ERRORS) {
      errors.add(new SyncJob.Failure(path, error));
    }
  }

  SyncJob job(SyncJob.State state) {
    return new SyncJob(
        state,
        started,
        added,
        changed,
        moved,
        deleted,
        unchanged,
        bytesRead,
        failed,
        List.copyOf(errors));
  }
}
