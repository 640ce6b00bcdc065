package io.vaultfs.source;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.VaultPath;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The counts of a running sync. */
final class SyncCounts {
  private static final int MAX_ERRORS = 1000;

  private final Instant started;
  private final List<SyncJob.Failure> errors = new ArrayList<>();
  private final Set<VaultPath> held = new HashSet<>();
  private final Map<VaultPath, Set<Long>> heldBelow = new TreeMap<>();
  private long failed;
  long added;
  long changed;
  long moved;
  long deleted;
  long unchanged;
  long bytesRead;

  SyncCounts(Instant started) {
    this.started = started;
  }

  void fail(VaultPath path, String error) {
    if (failed++ < MAX_ERRORS) {
      errors.add(new SyncJob.Failure(path, error));
    }
  }

  /** Each path counts once. */
  void hold(VaultPath path, Hold hold) {
    if (held.add(path)) {
      fail(path, hold.message());
    }
  }

  /** The files of one folder make one error. */
  void holdBelow(VaultPath folder, ManifestLine line) {
    if (line.type() != FileType.DIRECTORY) {
      heldBelow.computeIfAbsent(folder, path -> new HashSet<>()).add(line.number());
    }
  }

  SyncJob job(SyncJob.State state) {
    Stream<SyncJob.Failure> folders =
        heldBelow.entrySet().stream()
            .map(
                each ->
                    new SyncJob.Failure(
                        each.getKey(), Hold.SOURCE_GONE.message(each.getValue().size())));
    return new SyncJob(
        state,
        started,
        added,
        changed,
        moved,
        deleted,
        unchanged,
        bytesRead,
        failed + heldBelow.size(),
        Stream.concat(folders, errors.stream()).limit(MAX_ERRORS).toList());
  }
}
