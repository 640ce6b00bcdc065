package io.vaultfs.fs;

import java.util.Set;

/** The user for whom a view is worked out. Ids are unsigned. */
public record Caller(int uid, Set<Integer> groups) {
  /** Sees everything, as does any program that has the vault open. */
  public static final Caller ROOT = new Caller(0, Set.of());

  private static final int READ = 4;
  private static final int ENTER = 1;

  public Caller {
    groups = Set.copyOf(groups);
  }

  public boolean mayRead(Access access) {
    return may(access, READ);
  }

  /** Whether the user could both learn the names in a folder and use them. */
  public boolean mayBrowse(Access access) {
    return may(access, READ | ENTER);
  }

  private boolean may(Access access, int wanted) {
    int shift = uid == access.uid() ? 6 : groups.contains(access.gid()) ? 3 : 0;
    return uid == 0 || (access.mode() >> shift & wanted) == wanted;
  }
}
