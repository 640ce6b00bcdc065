package io.vaultfs.history;

import io.vaultfs.fs.Name;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.tree.Branch;
import java.time.Instant;
import java.util.BitSet;
import java.util.Optional;

/**
 * Makes the record of a branch again. Without one, the files on the branch could not be reached.
 */
record BranchRecovery(Rows rows) {
  /** Empty if nothing is left of the record, and the branch has changed nothing. */
  Optional<BranchRecord> from(Key key, byte[] stored) {
    long id;
    try {
      id = key.parse().number();
    } catch (VfsException damagedKey) {
      return Optional.empty();
    }
    return BranchRecord.TABLE
        .remainsOf(stored)
        .filter(
            branch ->
                branch.id() == id
                    && branch.parent() < id
                    && rows.get(Timeline.MOMENTS, branch.base().key()) != null)
        .or(() -> guess(id));
  }

  Optional<BranchRecord> guess(long id) {
    return firstChange(id).flatMap(commit -> forkBefore(commit, id));
  }

  private Optional<Commit> firstChange(long id) {
    for (Row<BitSet> row : rows.all(Timeline.CHANGED, Key.EMPTY)) {
      Key.Parser parts = row.key().parse();
      Commit commit = new Commit(parts.number());
      if (parts.number() == id && id != Branch.MAIN.id()) {
        return Optional.of(commit);
      }
    }
    return Optional.empty();
  }

  /** The true base is kept, so the last kept state before the first change is it or a later one. */
  private Optional<BranchRecord> forkBefore(Commit change, long id) {
    BranchRecord guess = null;
    for (Row<Instant> moment : rows.range(Timeline.MOMENTS, Key.EMPTY, change.key())) {
      Commit base = new Commit(moment.key().parse().number());
      guess =
          new BranchRecord(
              id, Name.of("recovered-" + id), Branch.MAIN.id(), base, base, moment.value());
    }
    return Optional.ofNullable(guess);
  }
}
