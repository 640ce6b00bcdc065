package io.vaultfs.tree;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import org.jspecify.annotations.Nullable;

/** Is told, within the transaction, what happens to content and names, and keeps their past. */
public interface Chronicle {
  /** Does slow work for a coming {@link #saved} while no lock is held. */
  void prepareSave(Tree tree, Inode file);

  /**
   * A file is getting its first writer. A crash or pruning may have left its content unrecorded.
   */
  void opening(TreeEditor tree, Ino ino);

  /** A file's changed content is complete: it has no writer. */
  void saved(TreeEditor tree, Ino ino);

  /** A vacant name has been given to a new inode, or to one that keeps its other names. */
  void named(TreeEditor tree, Link link, Ino ino);

  /** A name is about to be removed. */
  void removing(TreeEditor tree, Link link, Ino ino);

  /**
   * An inode has moved.
   *
   * @param replaced what had the new name, whose record has not been changed yet
   */
  void moved(TreeEditor tree, Link from, Link to, Ino ino, @Nullable Ino replaced);

  /**
   * Folders or vacancies have changed in a way that it has not been told of. Any thread may call.
   */
  void rearranged();

  /** Two inodes have swapped names. */
  void exchanged(TreeEditor tree, Ino first, Ino second);
}
