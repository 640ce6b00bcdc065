package io.vaultfs.tree;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.store.Rows;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Counts the handles on each inode, and keeps an inode that has lost its last name until nothing
 * refers to it. Such orphans are listed in a table, so that those left by a crash can be cleared.
 */
public final class OpenInodes {
  /** Changed while the store's lock is held, wherever a transaction decides by it. */
  private final Map<Ino, Use> uses = new HashMap<>();

  private final boolean seesAll;
  private boolean keepUntilForgotten;

  /** Unless it sees all open files, only {@link #reclaim} deletes an inode. */
  public OpenInodes(boolean seesAll) {
    this.seesAll = seesAll;
  }

  /** The inodes that must stay, with the root if the tree is mounted. */
  public synchronized List<Ino> inUse() {
    return Stream.concat(
            uses.keySet().stream(), keepUntilForgotten ? Stream.of(Ino.ROOT) : Stream.empty())
        .toList();
  }

  public synchronized boolean isInUse(Ino ino) {
    return uses.containsKey(ino);
  }

  public synchronized boolean isOpen(Ino ino) {
    Use use = uses.get(ino);
    return use != null && use.handles > 0;
  }

  public synchronized boolean hasWriter(Ino ino) {
    return writers(ino) > 0;
  }

  synchronized int writers(Ino ino) {
    Use use = uses.get(ino);
    return use == null ? 0 : use.writers;
  }

  synchronized void opened(Ino ino, boolean writing) {
    Use use = uses.computeIfAbsent(ino, key -> new Use());
    use.handles++;
    use.writers += writing ? 1 : 0;
  }

  synchronized void stoppedWriting(Ino ino) {
    requireNonNull(uses.get(ino)).writers--;
  }

  /** Returns whether the inode is now ready for {@link #reclaim}. */
  synchronized boolean closed(Ino ino) {
    Use use = requireNonNull(uses.get(ino));
    use.handles--;
    return dropIfUnused(ino, use);
  }

  /** Returns whether the inode is now ready for {@link #reclaim}. */
  synchronized boolean forgotten(Ino ino) {
    Use use = uses.get(ino);
    if (use == null) {
      return false;
    }
    use.remembered = false;
    return dropIfUnused(ino, use);
  }

  /** Returns the inodes that no longer need to wait for {@link #forgotten}. */
  synchronized List<Ino> keepUntilForgotten(boolean on) {
    keepUntilForgotten = on;
    return on ? List.of() : List.copyOf(uses.keySet());
  }

  private boolean dropIfUnused(Ino ino, Use use) {
    if (use.handles > 0 || use.remembered) {
      return false;
    }
    uses.remove(ino);
    return use.orphan && seesAll;
  }

  /**
   * Deletes an inode that has lost its last name, or makes it an orphan.
   *
   * @param willBeForgotten whether the change came from the caller that reports what it forgets
   */
  public void retire(TreeEditor tree, Ino ino, Inode inode, boolean willBeForgotten) {
    if (markOrphan(ino, willBeForgotten) || !seesAll) {
      if (inode.links() > 0) {
        tree.transaction().unlessApplied(() -> unmarkOrphan(ino));
      }
      tree.put(ino, inode.withLinks(0).changedAt(tree.now()));
      tree.transaction().put(TreeTables.ORPHANS, TreeTables.inodeKey(tree.branch(), ino), true);
    } else {
      tree.delete(ino);
    }
  }

  private synchronized boolean markOrphan(Ino ino, boolean willBeForgotten) {
    boolean remembered = willBeForgotten && keepUntilForgotten;
    if (!remembered && !isOpen(ino)) {
      return false;
    }
    Use use = uses.computeIfAbsent(ino, key -> new Use());
    use.orphan = true;
    use.remembered = remembered;
    return true;
  }

  private synchronized void unmarkOrphan(Ino ino) {
    Use use = uses.get(ino);
    if (use != null) {
      use.orphan = false;
      use.remembered = false;
      dropIfUnused(ino, use);
    }
  }

  /** Deletes an orphan, unless it has been opened or given a name again. */
  public void reclaim(TreeEditor tree, Ino ino) {
    Inode inode = tree.find(ino);
    if (inode != null && inode.links() == 0 && !markOrphan(ino, false)) {
      tree.delete(ino);
    }
    if (inode == null || inode.links() > 0 || tree.find(ino) == null) {
      tree.transaction().delete(TreeTables.ORPHANS, TreeTables.inodeKey(tree.branch(), ino));
    }
  }

  private static final class Use {
    int handles;
    int writers;
    boolean orphan;
    boolean remembered;
  }

  /** The first orphans of all branches, each as its {@link Branch#keyOf}. */
  public static List<Key> orphans(Rows rows, int limit) {
    return rows.scan(TreeTables.ORPHANS, Key.EMPTY, null, limit).stream().map(Row::key).toList();
  }
}
