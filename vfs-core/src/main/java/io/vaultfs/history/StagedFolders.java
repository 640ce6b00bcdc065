package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Store;
import io.vaultfs.store.Table;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.Child;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Folders that are filled in many transactions before one gives them a name. Until then such a
 * folder has no links, and no path leads to anything in it. They are filled only under {@link
 * History#exclusively}, so one that is found under that lock has been given up.
 */
public final class StagedFolders {
  /** Branch, inode. */
  public static final Table<Boolean> TABLE =
      Table.plain("staged", Serializer.PRESENT).keyedBy(Branch::inoOf);

  private static final int ENTRIES_PER_TRANSACTION = 64;

  private StagedFolders() {}

  /** Inodes with consecutive numbers that were written earlier, and that a commit gives paths. */
  public record Shown(Branch branch, Ino first, Ino last) {}

  public static void begin(TreeEditor tree, Ino top) {
    tree.transaction().put(TABLE, tree.branch().keyOf(top), true);
  }

  public static void end(TreeEditor tree, Ino top) {
    tree.transaction().delete(TABLE, tree.branch().keyOf(top));
  }

  public static boolean isStaged(Tree tree, Ino top) {
    return tree.rows().get(TABLE, tree.branch().keyOf(top)) != null;
  }

  /** Deletes what a failure or a crash has left, on any branch. A crash leaves the rest again. */
  public static void clear(Store store, Branches branches) {
    branches
        .main()
        .history()
        .exclusively(
            () -> {
              for (Row<Boolean> row : store.present().all(TABLE, Key.EMPTY)) {
                long branch = row.key().parse().number();
                if (branch == Branch.MAIN.id()
                    || store.present().get(BranchRecord.TABLE, Key.EMPTY.number(branch)) != null) {
                  clear(branches.branch(branch).tree(), Branch.inoOf(row.key()));
                } else {
                  store.update(transaction -> transaction.delete(TABLE, row.key()));
                }
              }
              return true;
            });
  }

  private static void clear(LiveTree live, Ino top) {
    Deque<Ino> folders = new ArrayDeque<>();
    // One that has a name, as from a repair, is somebody's.
    boolean isGivenUp = live.read(tree -> tree.find(top) != null && tree.firstLink(top) == null);
    if (isGivenUp) {
      folders.push(top);
    }
    while (!folders.isEmpty()) {
      Ino folder = folders.element();
      List<Child> some = live.present().children(folder, 0, ENTRIES_PER_TRANSACTION);
      if (some.isEmpty()) {
        folders.pop();
      } else {
        live.writeQuietly(tree -> delete(tree, folder, some)).forEach(folders::push);
      }
    }
    live.updateQuietly(
        tree -> {
          if (isGivenUp) {
            tree.delete(top);
          }
          end(tree, top);
        });
  }

  /** Returns the folders that have to be emptied first. */
  private static List<Ino> delete(TreeEditor tree, Ino folder, List<Child> children) {
    List<Ino> full = new ArrayList<>();
    for (Child child : children) {
      Inode inode = tree.inode(child.ino());
      if (inode.isDirectory() && !tree.children(child.ino(), 0, 1).isEmpty()) {
        full.add(child.ino());
        continue;
      }
      tree.removeEntry(new Link(folder, child.name()), child.ino());
      // The commit moves the record to the past, which takes memory.
      tree.transaction().hold(Inode.extraMemory(inode));
      if (inode.isDirectory() || inode.links() == 1) {
        tree.delete(child.ino());
      } else {
        tree.put(child.ino(), inode.withLinks(inode.links() - 1));
      }
      if (inode.isDirectory()) {
        countSubfolder(tree, folder, -1);
      }
    }
    return full;
  }

  /** The top keeps its count of 0. */
  public static void countSubfolder(TreeEditor tree, Ino folder, int change) {
    Inode inode = tree.inode(folder);
    if (inode.links() > 0) {
      tree.put(folder, inode.withLinks(inode.links() + change));
    }
  }
}
