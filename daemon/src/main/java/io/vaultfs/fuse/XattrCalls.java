package io.vaultfs.fuse;

import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fs.XattrMode;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** The conventions of the xattr system calls, where a size of 0 asks how much room is needed. */
public final class XattrCalls {
  private static final int XATTR_CREATE = 1;
  private static final int XATTR_REPLACE = 2;

  private XattrCalls() {}

  public static void set(Vfs vfs, Ino ino, String name, ByteBuffer value, int flags) {
    byte[] bytes = new byte[value.remaining()];
    value.get(bytes);
    XattrMode mode =
        switch (flags) {
          case XATTR_CREATE -> XattrMode.CREATE;
          case XATTR_REPLACE -> XattrMode.REPLACE;
          case 0 -> XattrMode.CREATE_OR_REPLACE;
          default -> throw new VfsException(Reason.INVALID, "these flags exclude each other");
        };
    vfs.setXattr(ino, name, bytes, mode);
  }

  /** Each name with a NUL after it. As on a disk, only root sees the trusted ones. */
  public static byte[] list(Vfs vfs, Ino ino) {
    boolean root = Request.current().access(0).uid() == 0;
    ByteArrayOutputStream names = new ByteArrayOutputStream();
    for (String name : vfs.listXattrs(ino)) {
      if (root || !name.startsWith("trusted.")) {
        names.writeBytes(ByteText.encode(name + "\0"));
      }
    }
    return names.toByteArray();
  }

  /** Copies an answer into the caller's room, if it gave any, and returns its length. */
  public static int deliver(byte[] answer, long address, long room) {
    if (room > 0) {
      if (answer.length > room) {
        throw new VfsException(Reason.OUT_OF_RANGE, "the buffer is too small");
      }
      Memory.putBytes(address, answer);
    }
    return answer.length;
  }
}
