package io.vaultfs.fs;

/**
 * What {@code stat} tells of an inode.
 *
 * @param dataBytes the size less the holes
 */
public record Attributes(
    Ino ino,
    FileType type,
    Access access,
    int links,
    long size,
    long dataBytes,
    long device,
    Times times) {

  /** Type and permission bits together, as in {@code st_mode}. */
  public int mode() {
    return type.bits() | access.mode();
  }

  /** The data in 512-byte units, as in {@code st_blocks}. */
  public long blocks() {
    return (dataBytes + 511) / 512;
  }

  public Attributes withLinks(int count) {
    return new Attributes(ino, type, access, count, size, dataBytes, device, times);
  }

  public Attributes withIno(Ino other) {
    return new Attributes(other, type, access, links, size, dataBytes, device, times);
  }
}
