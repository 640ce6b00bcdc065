package io.vaultfs.fuse;

import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.DirectoryEntry;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Vfs;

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
    if (after < 2 && !sink.add(PARENT, vfs.attributes(vfs.parent(directory)), 2)) {
      return;
    }
    for (DirectoryEntry entry : vfs.list(directory, after, limit)) {
      if (!sink.add(entry.name().bytes(), entry.attributes(), entry.name().position())) {
        return;
      }
    }
  }

  /** Takes an entry and the offset after it, or returns false if there is no room. */
  @FunctionalInterface
  public interface Sink {
    boolean add(byte[] name, Attributes attributes, long next);
  }
}
