package io.vaultfs.ffi;

import io.vaultfs.fs.ByteText;
import java.nio.file.Path;

/** The system calls that the JDK lacks. Pointers are longs, and constants are Linux's. */
public interface LibC {
  LibC C = Libraries.bind(LibC.class, "libc.so.6");

  int O_ACCMODE = 3;
  int O_WRONLY = 1;
  int O_CREAT = 0100;
  int O_EXCL = 0200;
  int O_APPEND = 02000;
  int O_NONBLOCK = 04000;

  /** {@code O_SYNC} has this bit too. */
  int O_DSYNC = 010000;

  int O_CLOEXEC = 02000000;
  int F_SETFL = 4;
  short POLLIN = 1;
  int STDERR = 2;

  int open(byte[] path, int flags, int mode);

  int close(int fd);

  int dup(int fd);

  int dup2(int from, int to);

  int fcntl(int fd, int command, int argument);

  int poll(long fds, long count, int timeoutMillis);

  int eventfd(int initial, int flags);

  int eventfd_write(int fd, long value);

  int memfd_create(String name, int flags);

  int umount2(byte[] path, int flags);

  int sched_yield();

  int socket(int domain, int type, int protocol);

  int connect(int fd, byte[] address, int length);

  long write(int fd, byte[] bytes, long count);

  long write(int fd, long bytes, long count);

  int fallocate(int fd, int mode, long offset, long length);

  /** A path as a C string. */
  static byte[] path(Path path) {
    return ByteText.encode(path + "\0");
  }
}
