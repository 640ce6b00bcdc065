package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;

/**
 * How writes reach the inodes of one branch. On a local vault each goes there directly. On a shared
 * one they are buffered, and the other methods account for what is still in a buffer.
 */
public interface FileWriter {
  WriteHandle open(Ino ino);

  /** Whether the first commit of what is written does the work of opening the file. */
  default boolean defersOpening() {
    return false;
  }

  /** An inode with what has been written to it and is still buffered. */
  default Inode shown(Ino ino, Inode inode) {
    return inode;
  }

  /** Puts what has been written to a file into its inode, where transactions find it. */
  default void flush(Ino ino) {}

  /** The same for the file that has a name. */
  default void flush(Link link) {}

  /** A file is about to be emptied. */
  default void emptying(TreeEditor tree, Ino ino) {}
}
