package io.vaultfs.store;

import java.security.SecureRandom;

/** Tells a vault from every other, its own backups included. */
public final class Identity {
  public static final Counter ID = new Counter("id");

  private Identity() {}

  public static long random() {
    return new SecureRandom().nextLong() >>> 1;
  }
}
