package io.vaultfs.fs;

/**
 * An inode to create.
 *
 * @param device the device number of a device node, else 0
 * @param target the target of a symbolic link as {@link ByteText}, else empty
 */
public record NewFile(FileType type, Access access, long device, String target) {
  public static final int MAX_TARGET_BYTES = 4095;

  public static NewFile file(Access access) {
    return new NewFile(FileType.FILE, access, 0, "");
  }

  public static NewFile directory(Access access) {
    return new NewFile(FileType.DIRECTORY, access, 0, "");
  }

  public static NewFile symlink(String target, int uid, int gid) {
    return new NewFile(FileType.SYMLINK, new Access(0777, uid, gid), 0, target);
  }
}
