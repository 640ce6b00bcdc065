package io.vaultfs.fuse.lowlevel;

import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.Stat;
import java.util.List;

/** Offsets and flags in the structs of libfuse3, for 64-bit processors. A test checks them in C. */
public final class Structs {
  public static final int FILE_INFO_FLAGS = 0;
  public static final int FILE_INFO_BITS = 4;
  public static final int FILE_INFO_FH = 16;
  public static final int FILE_INFO_LOCK_OWNER = 24;
  public static final int KEEP_CACHE = 1 << 2;
  public static final int CACHE_READDIR = 1 << 6;

  public static final int ENTRY_INO = 0;
  public static final int ENTRY_ATTR = 16;
  public static final int ENTRY_ATTR_TIMEOUT = ENTRY_ATTR + Stat.BYTES;
  public static final int ENTRY_TIMEOUT = ENTRY_ATTR_TIMEOUT + 8;
  public static final int ENTRY_BYTES = ENTRY_TIMEOUT + 8;

  public static final int CONN_MAX_WRITE = 8;
  public static final int CONN_CAPABLE = 20;
  public static final int CONN_WANT = 24;
  public static final int CONN_MAX_BACKGROUND = 28;

  public static final int CAP_ASYNC_READ = 1;
  public static final int CAP_POSIX_LOCKS = 1 << 1;
  public static final int CAP_FLOCK_LOCKS = 1 << 10;
  public static final int CAP_READDIRPLUS = 1 << 13;
  public static final int CAP_PARALLEL_DIROPS = 1 << 18;
  public static final int CAP_CACHE_SYMLINKS = 1 << 23;

  public static final int SET_MODE = 1;
  public static final int SET_UID = 1 << 1;
  public static final int SET_GID = 1 << 2;
  public static final int SET_SIZE = 1 << 3;
  public static final int SET_ATIME = 1 << 4;
  public static final int SET_MTIME = 1 << 5;
  public static final int SET_ATIME_NOW = 1 << 7;
  public static final int SET_MTIME_NOW = 1 << 8;

  public static final int FLOCK_TYPE = 0;
  public static final int FLOCK_START = 8;
  public static final int FLOCK_LEN = 16;
  public static final int FLOCK_PID = 24;

  public static final int FORGET_DATA_BYTES = 16;

  public static final int BUFVEC_COUNT = 0;
  public static final int BUFVEC_BUF = 24;
  public static final int BUFVEC_BYTES = BUFVEC_BUF + Request.BUF_BYTES;

  /** The members of {@code struct fuse_lowlevel_ops} in order, each a function pointer. */
  public static final List<String> OPERATIONS =
      List.of(
          ("init destroy lookup forget getattr setattr readlink mknod mkdir unlink rmdir symlink"
                  + " rename link open read write flush release fsync opendir readdir releasedir"
                  + " fsyncdir statfs setxattr getxattr listxattr removexattr access create getlk"
                  + " setlk bmap ioctl poll write_buf retrieve_reply forget_multi flock fallocate"
                  + " readdirplus copy_file_range lseek")
              .split(" "));

  private Structs() {}
}
