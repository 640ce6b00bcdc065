package io.vaultfs.fuse;

import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.DirectoryEntry;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import org.jspecify.annotations.Nullable;

/**
 * Fills one answer to readdir. Offsets are positions of names, so no state is kept between answers.
 */
public final class Listing {
  private static final byte[] SELF = {'.'};
  private static final byte[] PARENT = {'.', '.'};

  private Listing() {}

  /**
   * Offers the entries after an offset, up to {@code limit} besides the dots, until one is refused.
   */
  public static void fill(Vfs vfs, Ino directory, long after, int limit, Sink sink) {
    if (after < 1 && !sink.add(SELF, vfs.attributes(directory), 1)) {
      return;
    }
    if (after < 2 && !sink.add(PARENT, parentOf(vfs, directory), 2)) {
      return;
    }
    for (DirectoryEntry entry : vfs.list(directory, after, limit)) {
      if (!sink.add(
          entry.name().bytes(),
          entry.isDamaged() ? null : entry.attributes(),
          entry.name().position())) {
        return;
      }
    }
  }

  /** Damage above a folder must not hide what is in it. */
  private static @Nullable Attributes parentOf(Vfs vfs, Ino directory) {
    try {
      return vfs.attributes(vfs.parent(directory));
    } catch (VfsException e) {
      if (e.reason() != Reason.IO_ERROR && e.reason() != Reason.STALE) {
        throw e;
      }
      return null;
    }
  }

  /**
   * Takes an entry and the offset after it, or returns false if there is no room. A damaged entry
   * has no attributes.
   */
  @FunctionalInterface
  public interface Sink {
    boolean add(byte[] name, @Nullable Attributes attributes, long next);
  }
}
