package io.vaultfs.fs;

import java.time.Instant;

/** One line of a listing. */
public record DirectoryEntry(Name name, Attributes attributes) {
  /** The number is the one that libfuse gives for "unknown". Listings skip an entry that has 0. */
  private static final Attributes UNKNOWN =
      new Attributes(
          new Ino(0xFFFF_FFFFL),
          FileType.FILE,
          new Access(0, 0, 0),
          0,
          0,
          0,
          0,
          Times.all(Instant.EPOCH));

  /** A name whose records cannot be read. Looking it up fails with an I/O error. */
  public static DirectoryEntry damaged(Name name) {
    return new DirectoryEntry(name, UNKNOWN);
  }

  /** If so, the attributes mean nothing. */
  public boolean isDamaged() {
    return attributes.links() == 0 && attributes.equals(UNKNOWN);
  }
}
