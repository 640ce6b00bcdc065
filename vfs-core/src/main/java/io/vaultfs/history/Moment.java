package io.vaultfs.history;

import io.vaultfs.store.Commit;
import io.vaultfs.store.Row;
import java.time.Instant;

/** A commit that changed the tree, and when its last change was made. */
public record Moment(Commit commit, Instant time) {
  static Moment of(Row<Instant> row) {
    return new Moment(new Commit(row.key().parse().number()), row.value());
  }
}
