package io.vaultfs.maintenance;

import io.vaultfs.content.Extent;
import io.vaultfs.fs.Ino;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TreeTables;

/** Merges the small extents that scattered writes have left in files that are now at rest. */
final class Defragmenter {
  private final LiveTree live;
  private final Runnable onExtent;

  Defragmenter(LiveTree live, Progress progress) {
    this.live = live;
    this.onExtent = progress.counter("merging extents");
  }

  /** Returns how many files it changed. No collection may run meanwhile. */
  long run() {
    live.store().sync();
    long merged = 0;
    for (Row<Boolean> row :
        live.store().committed().all(TreeTables.FRAGMENTED, live.branch().key())) {
      Ino ino = TreeTables.inoOf(row.key());
      if (!live.open().hasWriter(ino) && merge(ino, row.key())) {
        merged++;
      }
    }
    return merged;
  }

  private boolean merge(Ino ino, Key note) {
    Inode seen = live.present().find(ino);
    Extent before = seen == null ? Extent.Hole.EMPTY : seen.content().stored();
    Extent after = live.contents().mergeSmallExtents(before, onExtent, live.space()::require);
    live.contents().prepareCommit();
    return live.write(
        tree -> {
          Inode inode = tree.find(ino);
          if (inode != null && !inode.content().equals(before)) {
            return false;
          }
          tree.transaction().delete(TreeTables.FRAGMENTED, note);
          boolean changed = inode != null && !after.equals(before);
          if (inode != null && changed) {
            tree.put(ino, inode.withContent(after));
          }
          return changed;
        });
  }
}
