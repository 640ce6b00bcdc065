package io.vaultfs.fs;

/** The kinds of inode, with the bits that stand for them in {@code st_mode}. */
public enum FileType {
  FIFO(0010000),
  CHARACTER_DEVICE(0020000),
  DIRECTORY(0040000),
  BLOCK_DEVICE(0060000),
  FILE(0100000),
  SYMLINK(0120000),
  SOCKET(0140000);

  private static final int MASK = 0170000;
  private static final FileType[] ALL = values();

  private final int bits;

  FileType(int bits) {
    this.bits = bits;
  }

  public static FileType ofMode(int mode) {
    for (FileType type : ALL) {
      if (type.bits == (mode & MASK)) {
        return type;
      }
    }
    throw new VfsException(Reason.INVALID, "no file type has mode " + Integer.toOctalString(mode));
  }

  public int bits() {
    return bits;
  }
}
