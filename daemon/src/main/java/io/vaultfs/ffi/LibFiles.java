package io.vaultfs.ffi;

import java.nio.ByteBuffer;
import jnr.ffi.annotations.In;
import jnr.ffi.annotations.Out;

/** The calls of libc that read a tree of files. */
public interface LibFiles {
  int statx(int folder, @In byte[] path, int flags, int mask, ByteBuffer status);

  long getdents64(int fd, ByteBuffer entries, long size);

  long readlink(@In byte[] path, ByteBuffer target, long size);

  long llistxattr(@In byte[] path, ByteBuffer names, long size);

  long lgetxattr(@In byte[] path, @In byte[] name, ByteBuffer value, long size);

  long lseek(int fd, long offset, int whence);

  long pread(int fd, @Out byte[] into, long count, long offset);

  String strerror(int errno);
}
