package io.vaultfs.check;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.ByteText;
import io.vaultfs.store.Key;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import java.util.HashSet;
import java.util.Set;

/**
 * The records that a repair has dropped or guessed. A backup from before may have the only true
 * copy of them. They are noted by a hash, so that no name outlasts a purge here.
 */
public final class RepairLog {
  /** The value is the last commit before the repair. */
  public static final Table<Long> TABLE = Table.plain("repaired", Serializer.NUMBER);

  private RepairLog() {}

  static void note(Store store, Transaction transaction, Table<?> table, Key key) {
    transaction.put(TABLE, markOf(table, key), store.durable().number());
  }

  public static Key markOf(Table<?> table, Key key) {
    return Hash.digest(Key.EMPTY.text(ByteText.encode(table.name())).append(key).bytes()).key();
  }

  /** The marks of the records that were repaired after a commit. */
  public static Set<Key> since(Rows rows, long commit) {
    Set<Key> marks = new HashSet<>();
    rows.all(TABLE, Key.EMPTY)
        .forEach(
            row -> {
              if (row.value() >= commit) {
                marks.add(row.key());
              }
            });
    return marks;
  }
}
