package io.vaultfs.connector;

import io.vaultfs.ffi.LibC;
import io.vaultfs.ffi.LibFiles;
import io.vaultfs.ffi.Libraries;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Times;
import io.vaultfs.fs.VfsException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jnr.ffi.LastError;
import org.jspecify.annotations.Nullable;

/** The system calls that reading a folder takes, with paths as {@link ByteText}. For one thread. */
final class HostCalls implements AutoCloseable {
  private static final LibFiles FILES = Libraries.bind(LibFiles.class, "libc.so.6");
  private static final int AT_FDCWD = -100;
  private static final int AT_SYMLINK_NOFOLLOW = 0x100;
  private static final int AT_EMPTY_PATH = 0x1000;
  private static final int STATX_BTIME = 0x800;
  private static final int STATX_BASIC_STATS = 0x7FF;
  private static final int O_NOFOLLOW =
      System.getProperty("os.arch").equals("amd64") ? 0400000 : 0100000;
  private static final int STATX_ATTR_MOUNT_ROOT = 0x2000;
  private static final int O_PATH = 010000000;

  /** Linux takes 4,095, and this leaves room for the name of a descriptor before them. */
  private static final int MAX_PATH_BYTES = 4000;

  private static final int SEEK_DATA = 3;
  private static final int ENOENT = 2;
  private static final int ENXIO = 6;
  private static final int EOPNOTSUPP = 95;

  /** Native memory, so that no call copies it. It has room for any attribute, or list of them. */
  private final ByteBuffer buffer =
      ByteBuffer.allocateDirect(64 << 10).order(ByteOrder.nativeOrder());

  /** The folder through which the last long path was reached, or -1. */
  private int base = -1;

  /** A {@code struct statx}. {@code special} is the number of a device node, as FUSE has it. */
  record Status(
      int mode,
      Access access,
      long ino,
      long size,
      long device,
      boolean mountRoot,
      long special,
      Times times,
      @Nullable Instant born) {}

  private static byte[] text(String text) {
    return ByteText.encode(text + "\0");
  }

  /** A path that is too long for one call is opened piece by piece. It holds until the next. */
  private byte[] reach(String path) {
    byte[] bytes = text(path);
    int from = 0;
    while (bytes.length - from > MAX_PATH_BYTES) {
      int slash = from + MAX_PATH_BYTES;
      while (bytes[slash] != '/') {
        slash--;
      }
      int next =
          (int) checked(LibC.C.open(piece(bytes, from, slash), O_PATH | LibC.O_CLOEXEC, 0), path);
      close();
      base = next;
      from = slash;
    }
    return from == 0 ? bytes : piece(bytes, from, bytes.length - 1);
  }

  private byte[] piece(byte[] path, int from, int to) {
    return text(
        (from == 0 ? "" : "/proc/self/fd/" + base)
            + ByteText.decode(Arrays.copyOfRange(path, from, to)));
  }

  @Override
  public void close() {
    if (base >= 0) {
      LibC.C.close(base);
      base = -1;
    }
  }

  private static int errno() {
    return LastError.getLastError(jnr.ffi.Runtime.getSystemRuntime());
  }

  private static long checked(long result, String path) {
    if (result < 0) {
      int errno = errno();
      throw new VfsException(
          errno == ENOENT ? Reason.NOT_FOUND : Reason.ACCESS_DENIED,
          "cannot read " + path + ": " + FILES.strerror(errno));
    }
    return result;
  }

  Status status(String path) {
    checked(
        FILES.statx(
            AT_FDCWD, reach(path), AT_SYMLINK_NOFOLLOW, STATX_BASIC_STATS | STATX_BTIME, buffer),
        path);
    return status();
  }

  Status status(int descriptor, String path) {
    checked(FILES.statx(descriptor, text(""), AT_EMPTY_PATH, STATX_BASIC_STATS, buffer), path);
    return status();
  }

  /** The layout is the same on every processor. */
  private Status status() {
    int mode = buffer.getChar(28);
    long major = buffer.getInt(128);
    long minor = buffer.getInt(132);
    return new Status(
        mode,
        new Access(mode, buffer.getInt(20), buffer.getInt(24)),
        buffer.getLong(32),
        buffer.getLong(40),
        buffer.getLong(136),
        (buffer.getLong(8) & STATX_ATTR_MOUNT_ROOT) != 0,
        (minor & 0xFF) | (major << 8) | ((minor & ~0xFFL) << 12),
        new Times(time(64), time(112), time(96)),
        (buffer.getInt(0) & STATX_BTIME) == 0 ? null : time(80));
  }

  private Instant time(int offset) {
    return Instant.ofEpochSecond(buffer.getLong(offset), buffer.getInt(offset + Long.BYTES));
  }

  private byte[] bytes(int from, long count) {
    byte[] bytes = new byte[(int) count];
    buffer.get(from, bytes);
    return bytes;
  }

  /** Without "." and "..". */
  List<Name> names(String folder) {
    List<Name> names = new ArrayList<>();
    int descriptor = open(folder);
    try {
      for (long filled = fill(descriptor, folder); filled > 0; filled = fill(descriptor, folder)) {
        // A struct linux_dirent64 has its length at 16 and its name at 19.
        for (int at = 0; at < filled; at += buffer.getChar(at + 16)) {
          int length = 0;
          while (buffer.get(at + 19 + length) != 0) {
            length++;
          }
          byte[] name = bytes(at + 19, length);
          if (length > 2 || name[0] != '.' || name[length - 1] != '.') {
            names.add(Name.of(name));
          }
        }
      }
    } finally {
      LibC.C.close(descriptor);
    }
    Collections.sort(names);
    return names;
  }

  private long fill(int descriptor, String folder) {
    return checked(FILES.getdents64(descriptor, buffer, buffer.capacity()), folder);
  }

  String target(String link) {
    return ByteText.decode(
        bytes(0, checked(FILES.readlink(reach(link), buffer, buffer.capacity()), link)));
  }

  Map<String, String> xattrs(String path) {
    long length = FILES.llistxattr(reach(path), buffer, buffer.capacity());
    if (length == 0 || (length < 0 && errno() == EOPNOTSUPP)) {
      return Map.of();
    }
    Map<String, String> values = new HashMap<>();
    for (String name : ByteText.decode(bytes(0, checked(length, path) - 1)).split("\0", -1)) {
      values.put(
          name,
          ByteText.decode(
              bytes(
                  0,
                  checked(
                      FILES.lgetxattr(reach(path), text(name), buffer, buffer.capacity()), path))));
    }
    return values;
  }

  /** Does not wait, should the file have been replaced by a pipe. */
  int open(String path) {
    return (int)
        checked(LibC.C.open(reach(path), O_NOFOLLOW | LibC.O_NONBLOCK | LibC.O_CLOEXEC, 0), path);
  }

  /** The first offset from this one on that is not in a hole. */
  long nextData(int descriptor, long offset) {
    long found = FILES.lseek(descriptor, offset, SEEK_DATA);
    return found >= 0 ? found : errno() == ENXIO ? Long.MAX_VALUE : offset;
  }

  int read(int descriptor, String path, byte[] into, long offset) {
    return (int) checked(FILES.pread(descriptor, into, into.length, offset), path);
  }
}
