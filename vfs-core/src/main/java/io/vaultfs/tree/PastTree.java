package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.store.Key;
import io.vaultfs.store.Past;
import io.vaultfs.store.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the inodes and entries that commits have replaced or deleted on one branch. */
public record PastTree(Rows rows, Branch branch) {
  /** A name that an inode had from one commit up to another. */
  public record Entry(Link link, Ino ino, long born, long died) {}

  /** Those of all branches. */
  public static Iterable<Past<Inode>> allInodes(Rows rows) {
    return rows.past(TreeTables.INODES, Key.EMPTY);
  }

  /** {@link Branch#inoOf} reads their keys. */
  public Iterable<Past<Inode>> inodes() {
    return rows.past(TreeTables.INODES, branch.key());
  }

  /** Newest first. */
  public Iterable<Past<Inode>> statesOf(Ino ino) {
    return rows.past(TreeTables.INODES, branch.keyOf(ino));
  }

  public Optional<Inode> lastStateOf(Ino ino) {
    return rows.lastPast(TreeTables.INODES, branch.keyOf(ino), Long.MAX_VALUE).map(Past::value);
  }

  public Optional<Ino> lastAt(Link link) {
    return rows.lastPast(TreeTables.ENTRIES, TreeTables.entryKey(branch, link), Long.MAX_VALUE)
        .map(past -> new Ino(past.value()));
  }

  public List<Entry> namesOf(Ino ino) {
    List<Entry> entries = new ArrayList<>();
    for (Past<Boolean> past : rows.past(TreeTables.PARENTS, branch.keyOf(ino))) {
      entries.add(new Entry(TreeTables.linkOfParent(past.key()), ino, past.born(), past.died()));
    }
    return entries;
  }

  public List<Entry> entriesIn(Ino directory) {
    return entries(branch.keyOf(directory));
  }

  public List<Entry> entriesAt(Link link) {
    return entries(TreeTables.entryKey(branch, link));
  }

  private List<Entry> entries(Key prefix) {
    List<Entry> entries = new ArrayList<>();
    for (Past<Long> past : rows.past(TreeTables.ENTRIES, prefix)) {
      entries.add(
          new Entry(
              TreeTables.linkOfEntry(past.key()), new Ino(past.value()), past.born(), past.died()));
    }
    return entries;
  }
}
