package io.vaultfs.history;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import io.vaultfs.support.LongSet;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.HistoryRef;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.InodeRow;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Joins what follows a damaged version to the one before it. */
record VersionBridge(Rows rows, Branch branch) {
  /** The change that does so, if the one before can be told. */
  Optional<Consumer<TreeEditor>> over(Key key) {
    long damaged;
    try {
      damaged = key.parse().number();
    } catch (VfsException damagedKey) {
      return Optional.empty();
    }
    LongSet followed = new LongSet();
    List<Version> next = new ArrayList<>();
    List<Ino> holders = new ArrayList<>();
    for (Row<Version> row : rows.all(Version.TABLE, Key.EMPTY)) {
      followed.add(row.value().previous());
      if (row.value().previous() == damaged) {
        next.add(row.value());
      }
    }
    for (InodeRow row : InodeRow.all(rows)) {
      if (row.inode().isFile()) {
        followed.add(row.inode().historyRef().id());
        if (row.inode().historyRef().id() == damaged && row.key().startsWith(branch.key())) {
          holders.add(row.ino());
        }
      }
    }
    rows.all(FormerEntry.TABLE, Key.EMPTY)
        .forEach(
            row ->
                followed.add(
                    row.value().inode().isFile() ? row.value().inode().historyRef().id() : 0));
    List<Version> ends = new ArrayList<>();
    for (Row<Version> row : rows.range(Version.TABLE, Key.EMPTY, key)) {
      Version end = row.value();
      if (!followed.contains(end.id())
          && !end.merged()
          && next.stream().allMatch(each -> each.number() == end.number() + 2)) {
        ends.add(end);
      }
    }
    // Only a chain of the same file will do: another's could show its content to the wrong people.
    Set<Ino> authors = new HashSet<>(holders);
    next.forEach(each -> authors.add(each.author()));
    Set<Access> owners = new HashSet<>();
    next.forEach(each -> owners.add(each.access()));
    holders.forEach(ino -> owners.add(new Tree(rows, branch).inode(ino).access()));
    return ends.stream()
        .filter(end -> authors.contains(end.author()))
        .max(Comparator.comparingLong(Version::id))
        .or(
            () ->
                ends.stream()
                    .filter(end -> ends.size() == 1 && owners.contains(end.access()))
                    .findAny())
        .map(before -> tree -> join(tree, damaged, before, next, holders));
  }

  private static void join(
      TreeEditor tree, long damaged, Version before, List<Version> next, List<Ino> holders) {
    for (Version seen : next) {
      Version version = Chains.find(tree.rows(), seen.id());
      if (version != null) {
        tree.transaction().put(Version.TABLE, Version.key(version.id()), version.after(before));
      }
    }
    for (Ino ino : holders) {
      Inode file = tree.find(ino);
      if (file != null && file.historyRef().id() == damaged) {
        tree.put(ino, file.withHistoryRef(new HistoryRef(before.id(), true)));
      }
    }
  }
}
