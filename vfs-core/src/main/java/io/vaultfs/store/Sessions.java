package io.vaultfs.store;

import java.util.Optional;

/**
 * Marks the first commit after each opening of a vault with a random number. Copies of a vault
 * count their commits alike, so only these marks tell whether two of them have the same past.
 */
public final class Sessions implements CommitStep {
  /** Keyed by the commit with all bits inverted, so that a scan goes back in time. */
  public static final Table<Long> TABLE = Table.plain("sessions", Serializer.NUMBER);

  private volatile boolean marked;

  /** The mark of the opening that made a commit. Empty for a commit from before there were any. */
  public static Optional<Long> at(Rows rows, long commit) {
    return rows.scan(TABLE, keyOf(commit), null, 1).stream().map(Row::value).findFirst();
  }

  private static Key keyOf(long commit) {
    return Key.EMPTY.fixed(~commit);
  }

  @Override
  public void contribute(Batch batch, Mutations out) {
    if (!marked) {
      out.set(TABLE, keyOf(batch.commit().number()), Identity.random());
    }
  }

  @Override
  public void committed() {
    marked = true;
  }
}
