package io.vaultfs.tree;

import io.vaultfs.content.Content;
import io.vaultfs.fs.Ino;
import java.util.concurrent.atomic.AtomicBoolean;

/** Makes each write to a file of a local vault a transaction on its inode. */
final class DirectHandle extends WriteHandle {
  private volatile boolean closed;

  DirectHandle(LiveTree live, Ino ino) {
    super(live, ino);
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // See Edit.
  protected void apply(Edit edit, long editBytes, boolean maySave) {
    live.updateQuietly(
        tree -> {
          if (closed) {
            throw LiveFile.closedFile();
          }
          Inode inode = tree.inode(ino);
          Content changed = edit.apply(tree.transaction(), this, inode.content());
          if (changed != inode.content()) {
            edited = true;
            tree.put(ino, inode.written(changed, tree.now()));
          }
        });
  }

  @Override
  protected void close() {
    closed = true;
    AtomicBoolean stopped = new AtomicBoolean();
    try {
      prepareSave(1);
      live.updateQuietly(
          tree -> {
            stopWriting();
            stopped.set(true);
            save(tree);
          });
    } finally {
      if (!stopped.get()) {
        // The content becomes a version when the file is next opened, moved or deleted.
        stopWriting();
      }
    }
  }
}
