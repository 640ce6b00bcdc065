package io.vaultfs.command.snapshot;

import io.vaultfs.fs.Name;
import io.vaultfs.history.Snapshot;
import java.time.Instant;

/** A snapshot as commands print it. */
record SnapshotEntry(Name name, Instant time, long commit) {
  static SnapshotEntry of(Snapshot snapshot) {
    return new SnapshotEntry(snapshot.name(), snapshot.time(), snapshot.commit().number());
  }
}
