package io.vaultfs.fuse;

import static io.vaultfs.ffi.Memory.IO;

import io.vaultfs.fs.Attributes;
import java.time.Instant;
import jnr.ffi.Struct;
import ru.serce.jnrfuse.struct.FileStat;

/** {@code struct stat}. It differs between processors, so the offsets are jnr-fuse's. */
public final class Stat {
  private static final FileStat LAYOUT = new FileStat(jnr.ffi.Runtime.getSystemRuntime());

  public static final int BYTES = Struct.size(LAYOUT);
  public static final long INO = LAYOUT.st_ino.offset();
  public static final long MODE = LAYOUT.st_mode.offset();
  public static final long NLINK = LAYOUT.st_nlink.offset();
  public static final long UID = LAYOUT.st_uid.offset();
  public static final long GID = LAYOUT.st_gid.offset();
  public static final long RDEV = LAYOUT.st_rdev.offset();
  public static final long SIZE = LAYOUT.st_size.offset();
  public static final long BLKSIZE = LAYOUT.st_blksize.offset();
  public static final long BLOCKS = LAYOUT.st_blocks.offset();
  public static final long ATIME = LAYOUT.st_atim.tv_sec.offset();
  public static final long MTIME = LAYOUT.st_mtim.tv_sec.offset();
  public static final long CTIME = LAYOUT.st_ctim.tv_sec.offset();

  /** Programs size their buffers by it, and each write is a request. */
  private static final int PREFERRED_IO_BYTES = 128 << 10;

  private static final long UNKNOWN_INO = 0xFFFF_FFFFL;

  private Stat() {}

  /** The memory must be zeroed: two fields are 64 bits wide on some processors and 32 on others. */
  public static void write(long stat, Attributes attributes) {
    IO.putLong(stat + INO, attributes.ino().value());
    IO.putInt(stat + MODE, attributes.mode());
    IO.putInt(stat + NLINK, attributes.links());
    IO.putInt(stat + UID, attributes.access().uid());
    IO.putInt(stat + GID, attributes.access().gid());
    IO.putLong(stat + RDEV, attributes.device());
    IO.putLong(stat + SIZE, attributes.size());
    IO.putInt(stat + BLKSIZE, PREFERRED_IO_BYTES);
    IO.putLong(stat + BLOCKS, attributes.blocks());
    putTime(stat + ATIME, attributes.times().accessed());
    putTime(stat + MTIME, attributes.times().modified());
    putTime(stat + CTIME, attributes.times().changed());
  }

  /** For an entry of a listing that has no known type. Programs skip one whose number is 0. */
  public static void writeUnknown(long stat) {
    IO.setMemory(stat, BYTES, (byte) 0);
    IO.putLong(stat + INO, UNKNOWN_INO);
  }

  private static void putTime(long timespec, Instant time) {
    IO.putLong(timespec, time.getEpochSecond());
    IO.putLong(timespec + Long.BYTES, time.getNano());
  }

  /** Reads a {@code struct timespec}. A time beyond a billion years is clamped, as disks do. */
  public static Instant getTime(long timespec) {
    long seconds = Math.min(Instant.MAX.getEpochSecond(), IO.getLong(timespec));
    return Instant.ofEpochSecond(
        Math.max(Instant.MIN.getEpochSecond(), seconds), IO.getLong(timespec + Long.BYTES));
  }
}
