package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenFile;

/** The writing half of one open file. */
public abstract class WriteHandle {
  protected final LiveTree live;
  protected final Ino ino;

  /** Whether one of its edits has changed the file. */
  protected volatile boolean edited;

  // Changed by edits, which run one at a time.
  private volatile long nextOffset;
  private volatile boolean wroteOutOfOrder;

  protected WriteHandle(LiveTree live, Ino ino) {
    this.live = live;
    this.ino = ino;
  }

  /**
   * Applies an edit so that every later read sees it.
   *
   * @param editBytes the memory that the edit holds
   * @param maySave whether it would begin a save, were the file empty
   */
  protected abstract void apply(Edit edit, long editBytes, boolean maySave);

  /** See {@link OpenFile#flush}. */
  protected void flush() {}

  /** The transaction that opened it has not been applied. */
  protected void abandon() {
    stopWriting();
  }

  /** Calls {@link #stopWriting} once and, unless that fails, {@link #save}. */
  protected abstract void close();

  final boolean follows(long offset) {
    return offset == nextOffset;
  }

  final void wrote(long offset, int length) {
    if (offset != nextOffset) {
      wroteOutOfOrder = true;
    }
    nextOffset = offset + length;
  }

  protected final void stopWriting() {
    live.open().stoppedWriting(ino);
  }

  /** Does the slow part of {@link #save} outside a transaction, if no other writer is left. */
  protected final void prepareSave(int writersIfLast) {
    if (live.open().writers(ino) == writersIfLast) {
      live.prepareSave(ino);
    }
  }

  protected final void save(TreeEditor tree) {
    if (wroteOutOfOrder) {
      tree.transaction().put(TreeTables.FRAGMENTED, TreeTables.inodeKey(tree.branch(), ino), true);
    }
    // Emptying a file goes past its handles, and leaves only the flag.
    Inode inode = tree.inode(ino);
    if (edited || (inode.historyRef().unsaved() && inode.content().size() == 0)) {
      tree.emit(new TreeChange.Written(ino));
    }
    if (!live.open().hasWriter(ino)) {
      tree.save(ino);
    }
  }
}
