package io.vaultfs.views;

import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.tree.Inode;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Something below {@code .vault}. A node says where it is and looks up what is there each time, so
 * it is never out of date. Equal nodes get the same inode number.
 */
interface Node {
  /** Throws {@link Reason#STALE} if the thing has gone. */
  Inode inode(ViewContext context);

  default Optional<Node> child(ViewContext context, Name name) {
    throw new VfsException(Reason.NOT_A_DIRECTORY, "not a folder");
  }

  /** What a listing shows. {@link #child} may know more. */
  default Map<Name, Node> children(ViewContext context) {
    throw new VfsException(Reason.NOT_A_DIRECTORY, "not a folder");
  }

  /** The folder above a folder, or null for {@code .vault} itself. */
  default @Nullable Node parent() {
    return null;
  }

  static VfsException gone() {
    return new VfsException(Reason.STALE, "that part of the history is gone");
  }
}
