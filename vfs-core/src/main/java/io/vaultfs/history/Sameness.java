package io.vaultfs.history;

import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.VfsException;
import io.vaultfs.tree.Inode;

/** Compares files for work on many, which one damaged file must not stop. */
public final class Sameness {
  private Sameness() {}

  /** Content that is too damaged to compare counts as different. */
  public static boolean ofBytes(ContentStore contents, Inode one, Inode other) {
    try {
      return contents.sameBytes(one.content(), other.content());
    } catch (VfsException e) {
      VfsException.rethrowIfUnavailable(e);
      return false;
    }
  }
}
