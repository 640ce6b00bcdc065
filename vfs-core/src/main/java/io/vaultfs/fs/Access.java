package io.vaultfs.fs;

/** Who owns a file and who may use it. The mode has no type bits, and ids are unsigned. */
public record Access(int mode, int uid, int gid) {

  public static final int SETGID = 02000;

  public Access {
    mode &= 07777;
  }

  public Access withMode(int newMode) {
    return new Access(newMode, uid, gid);
  }
}
