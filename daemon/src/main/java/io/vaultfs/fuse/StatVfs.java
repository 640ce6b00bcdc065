package io.vaultfs.fuse;

import static io.vaultfs.ffi.Memory.IO;

import io.vaultfs.fs.Capacity;
import io.vaultfs.fs.Name;
import jnr.ffi.Struct;
import ru.serce.jnrfuse.struct.Statvfs;

/** {@code struct statvfs}, with jnr-fuse's offsets. */
public final class StatVfs {
  private static final Statvfs LAYOUT = new Statvfs(jnr.ffi.Runtime.getSystemRuntime());

  public static final int BYTES = Struct.size(LAYOUT);
  public static final long BSIZE = LAYOUT.f_bsize.offset();
  public static final long FRSIZE = LAYOUT.f_frsize.offset();
  public static final long BLOCKS = LAYOUT.f_blocks.offset();
  public static final long BFREE = LAYOUT.f_bfree.offset();
  public static final long BAVAIL = LAYOUT.f_bavail.offset();
  public static final long FILES = LAYOUT.f_files.offset();
  public static final long FFREE = LAYOUT.f_ffree.offset();
  public static final long NAMEMAX = LAYOUT.f_namemax.offset();

  private static final int BLOCK_BYTES = 4096;

  /** Inodes are limited by space alone, and each takes about this much. */
  private static final int INODE_BYTES = 512;

  private StatVfs() {}

  public static void write(long statvfs, Capacity capacity) {
    long freeInodes = capacity.availableBytes() / INODE_BYTES;
    IO.putLong(statvfs + BSIZE, BLOCK_BYTES);
    IO.putLong(statvfs + FRSIZE, BLOCK_BYTES);
    IO.putLong(statvfs + BLOCKS, capacity.totalBytes() / BLOCK_BYTES);
    IO.putLong(statvfs + BFREE, capacity.freeBytes() / BLOCK_BYTES);
    IO.putLong(statvfs + BAVAIL, capacity.availableBytes() / BLOCK_BYTES);
    IO.putLong(statvfs + FILES, capacity.inodes() + freeInodes);
    IO.putLong(statvfs + FFREE, freeInodes);
    IO.putLong(statvfs + NAMEMAX, Name.MAX_BYTES);
  }
}
