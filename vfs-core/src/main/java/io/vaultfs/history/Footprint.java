package io.vaultfs.history;

import io.vaultfs.tree.Inode;
import org.jspecify.annotations.Nullable;

/** Tells what records take in memory. */
public final class Footprint {
  private static final int ATTRIBUTE_BYTES = 64;

  private Footprint() {}

  /** What an inode holds beyond its fixed fields. Null stands for none. */
  public static long of(@Nullable Inode inode) {
    if (inode == null) {
      return 0;
    }
    long total = inode.special().target().length();
    for (String name : inode.xattrs().names()) {
      total += ATTRIBUTE_BYTES + name.length() + inode.xattrs().get(name).orElseThrow().length;
    }
    return total;
  }
}
