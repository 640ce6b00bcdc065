package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Deletions;
import io.vaultfs.store.Key;
import io.vaultfs.store.Past;
import io.vaultfs.store.Rows;
import io.vaultfs.store.Table;
import io.vaultfs.store.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Changes what past states of one branch show, for a purge or a repair. An entry and its record in
 * the index of parents are written together, so they share a birth.
 *
 * @param rows the durable records
 */
public record PastEditor(Rows rows, Branch branch) {
  /**
   * The change that erases all states of an inode with its names, and with its entries if it is a
   * folder. It is one transaction, so no past tree is left with half of it.
   *
   * @param losesSubfolder tells the folders above it whose count of links has to go down
   */
  public Consumer<Transaction> erase(Ino ino, Predicate<Ino> losesSubfolder) {
    List<Consumer<Transaction>> steps = new ArrayList<>();
    Key key = branch.keyOf(ino);
    rows.past(TreeTables.INODES, key).forEach(past -> steps.add(past::erase));
    rows.past(TreeTables.ENTRIES, key)
        .forEach(past -> steps.add(transaction -> eraseEntry(transaction, past)));
    for (Past<Boolean> past : rows.past(TreeTables.PARENTS, key)) {
      Link link = TreeTables.linkOfParent(past.key());
      boolean recounts = losesSubfolder.test(link.directory());
      steps.add(
          transaction -> {
            past.erase(transaction);
            past.eraseCompanion(transaction, TreeTables.ENTRIES, TreeTables.entryKey(branch, link));
            if (recounts) {
              dropLink(transaction, link.directory(), past);
            }
          });
    }
    return transaction -> steps.forEach(step -> step.accept(transaction));
  }

  /** Takes a name out of past trees, though its file lives on under another. */
  public void eraseName(Link link, Ino ino, Deletions deletions) {
    for (Past<Long> past : rows.past(TreeTables.ENTRIES, TreeTables.entryKey(branch, link))) {
      if (past.value() == ino.value()) {
        deletions.add(
            transaction -> {
              if (eraseEntry(transaction, past)) {
                dropLink(transaction, ino, past);
              }
            });
      }
    }
  }

  private boolean eraseEntry(Transaction transaction, Past<Long> entry) {
    Key parent =
        TreeTables.parentKey(branch, new Ino(entry.value()), TreeTables.linkOfEntry(entry.key()));
    entry.eraseCompanion(transaction, TreeTables.PARENTS, parent);
    return entry.erase(transaction);
  }

  /** Counts one link less while a name lasted, so that a branch from those states is sound. */
  private void dropLink(Transaction transaction, Ino ino, Past<?> name) {
    Key key = branch.keyOf(ino);
    for (Past<Inode> was : transaction.past(TreeTables.INODES, key, name.born(), name.died())) {
      Inode inode = was.value();
      Inode lowered = inode.withLinks(Math.max(inode.isDirectory() ? 2 : 0, inode.links() - 1));
      Past.of(TreeTables.INODES, key, lowered, was.born(), was.died()).put(transaction);
    }
  }

  /** Takes inodes out of the past of the index of tags. */
  public void eraseTags(Set<Ino> inodes, Deletions deletions) {
    for (Past<Boolean> past : rows.past(TagIndex.TABLE, Key.EMPTY)) {
      if (inodes.contains(TagIndex.inoOf(past.key()))) {
        deletions.add(past::erase);
      }
    }
  }

  /** Gives an inode to a state that lacks it, and to the states before that lack it too. */
  public void restoreInode(Transaction transaction, Commit state, Ino ino, Inode inode) {
    fill(transaction, state, TreeTables.INODES, branch.keyOf(ino), inode, 0);
  }

  /** The same for a name. The index of parents tells since when the inode had had it. */
  public void restoreName(Transaction transaction, Commit state, Link link, Ino ino) {
    Key parent = TreeTables.parentKey(branch, ino, link);
    long since =
        rows.lastPast(TreeTables.PARENTS, parent, state.number())
            .map(Past::born)
            .orElse(state.number());
    fill(
        transaction,
        state,
        TreeTables.ENTRIES,
        TreeTables.entryKey(branch, link),
        ino.value(),
        since);
  }

  private <V> void fill(
      Transaction transaction, Commit state, Table<V> table, Key key, V value, long earliest) {
    long born =
        Math.max(earliest, rows.lastPast(table, key, state.number()).map(Past::died).orElse(0L));
    Past.of(table, key, value, born, state.next().number()).put(transaction);
  }
}
