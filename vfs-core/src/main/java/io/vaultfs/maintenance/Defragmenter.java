package io.vaultfs.maintenance;

import io.vaultfs.content.Extent;
import io.vaultfs.fs.Ino;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;

/** Merges the small extents that scattered writes have left in files that are now at rest. */
final class Defragmenter {
  private final CoreServices core;
  private final LiveTree live;
  private final Runnable onExtent;

  Defragmenter(CoreServices core, LiveTree live, Progress progress) {
    this.core = core;
    this.live = live;
    this.onExtent = progress.counter("merging extents");
  }

  /** Returns how many files it changed. No collection may run meanwhile. */
  long run() {
    core.store().sync();
    long merged = 0;
    for (Ino ino : live.committed().fragmented()) {
      if (!live.open().hasWriter(ino) && merge(ino)) {
        merged++;
      }
    }
    return merged;
  }

  private boolean merge(Ino ino) {
    Inode seen = live.present().find(ino);
    Extent before = seen == null ? Extent.Hole.EMPTY : seen.content().stored();
    Extent after = core.contents().mergeSmallExtents(before, onExtent, core.space()::require);
    core.contents().syncPacks();
    return live.writeQuietly(
        tree -> {
          Inode inode = tree.find(ino);
          if (inode != null && !inode.content().equals(before)) {
            return false;
          }
          tree.defragmented(ino);
          boolean changed = inode != null && !after.equals(before);
          if (inode != null && changed) {
            tree.put(ino, inode.withContent(after));
          }
          return changed;
        });
  }
}
