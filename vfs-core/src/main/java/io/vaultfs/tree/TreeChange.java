package io.vaultfs.tree;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import org.jspecify.annotations.Nullable;

/**
 * Something that a {@link TreeEditor} has done or is about to do. It is the one way in which
 * versions, events, carried attributes and the kernel's caches learn of a change.
 */
public sealed interface TreeChange {
  /** A file is getting its first writer. A crash or pruning may have left it with no version. */
  record Opening(Ino ino) implements TreeChange {}

  /** A command is about to replace a file's content. */
  record Overwriting(Ino ino) implements TreeChange {}

  /** One writer has finished changing a file's content. */
  record Written(Ino ino) implements TreeChange {}

  /** A file has no writer any more, so its content is complete. */
  record Saved(Ino ino) implements TreeChange {}

  /** A vacant name has been given to a new inode, or to one that keeps its other names. */
  record Named(Link link, Ino ino, FileType type) implements TreeChange {}

  /**
   * A name is about to be removed.
   *
   * @param displaced whether it only makes way for what a command puts there
   */
  record Removing(Link link, Ino ino, FileType type, boolean displaced) implements TreeChange {}

  /**
   * An inode has moved.
   *
   * @param replaced what had the new name, whose record has not been changed yet
   */
  record Moved(Link from, Link to, Ino ino, FileType type, @Nullable Ino replaced)
      implements TreeChange {}

  /** {@code first} has gone from {@code from} to {@code to}, and {@code second} the other way. */
  record Exchanged(Link from, Ino first, Link to, Ino second) implements TreeChange {}

  /** A step of a rewrite is to come. The tree is still as it was before all of them. */
  record Rewriting(TreeRewrite.Step step) implements TreeChange {}

  /**
   * A step of a rewrite is done, as are all others.
   *
   * @param from the earlier path of an inode that has moved
   */
  record Rewritten(TreeRewrite.Step step, @Nullable VaultPath from) implements TreeChange {}

  /** An inode is getting other tags, which {@code inode} has. */
  record Retagged(Ino ino, Inode inode) implements TreeChange {}

  /** An inode's record has been written or deleted. */
  record InodeRecord(Ino ino, boolean isNew) implements TreeChange {}

  /** A directory entry has been written or deleted. */
  record EntryRecord(Link link) implements TreeChange {}
}
