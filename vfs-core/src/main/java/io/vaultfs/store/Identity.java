package io.vaultfs.store;

import java.security.SecureRandom;

/** Tells a vault from every other, its own backups included. */
public final class Identity {
  public static final Counter ID = new Counter("id");

  /** The id of the vault that this one is a backup of, or 0. */
  public static final Counter ORIGIN = new Counter("origin");

  private Identity() {}

  /** Whether {@code backup} made this vault, and nobody has adopted it since. */
  public static boolean isBackup(Rows rows) {
    return ORIGIN.get(rows) != 0;
  }

  public static long random() {
    return new SecureRandom().nextLong() >>> 1;
  }
}
