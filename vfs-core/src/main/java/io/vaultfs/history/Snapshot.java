package io.vaultfs.history;

import io.vaultfs.fs.Name;
import io.vaultfs.store.Commit;
import java.time.Instant;

/** A name that keeps a commit from being pruned. */
public record Snapshot(Name name, Commit commit, Instant time) {}
