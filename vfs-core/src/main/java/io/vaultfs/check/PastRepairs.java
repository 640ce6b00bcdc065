package io.vaultfs.check;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.PastRecord;
import io.vaultfs.store.Row;
import io.vaultfs.store.Table;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.TreeTables;
import java.util.Optional;

/** Gives a record back to a past state, and to the states before it that lack it too. */
record PastRepairs(LiveTree live, Commit state) {
  /** Without its record, all that is below a folder is out of reach. */
  void reviveFolder(Ino ino) {
    InodeMemory memory = new InodeMemory(live.store().committed(), live.branch());
    Inode folder =
        Optional.ofNullable(live.present().find(ino))
            .orElseGet(() -> memory.recallFolder(ino, live.present(), live.store().now()));
    Key key = TreeTables.inodeKey(live.branch(), ino);
    live.update(tree -> fill(tree, TreeTables.INODES, key, folder, 0));
  }

  /** The index of parents tells since when the inode had had the name. */
  void restoreName(Link link, Ino ino) {
    Key parent = TreeTables.parentKey(live.branch(), ino, link);
    long since =
        recordBefore(TreeTables.PARENTS, parent).map(PastRecord::born).orElse(state.number());
    Key key = TreeTables.dentryKey(live.branch(), link);
    live.update(tree -> fill(tree, TreeTables.DENTRIES, key, ino.value(), since));
  }

  private <V> void fill(TreeEditor tree, Table<V> table, Key key, V value, long earliest) {
    if (live.asOf(state).rows().get(table, key) == null) {
      long born = Math.max(earliest, recordBefore(table, key).map(PastRecord::died).orElse(0L));
      tree.transaction()
          .put(
              PastRecord.TABLE,
              PastRecord.key(table, key, born),
              new PastRecord(state.next().number(), table.encode(value, new Commit(born))));
    }
  }

  /** The last past record of a key that was written no later than the state. */
  private Optional<PastRecord> recordBefore(Table<?> table, Key key) {
    Key from = PastRecord.key(table, key, state.number());
    Key to = table.historyPrefix().append(key).prefixEnd();
    return live.store().committed().scan(PastRecord.TABLE, from, to, 1).stream()
        .map(Row::value)
        .findFirst();
  }
}
