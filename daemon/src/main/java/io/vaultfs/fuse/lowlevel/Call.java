package io.vaultfs.fuse.lowlevel;

import com.kenai.jffi.Closure;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;

/** The arguments of a callback, by position. The first is always the request. */
record Call(Closure.Buffer arguments) {
  long request() {
    return arguments.getLong(0);
  }

  long number(int index) {
    return arguments.getLong(index);
  }

  int integer(int index) {
    return arguments.getInt(index);
  }

  Ino ino(int index) {
    return new Ino(number(index));
  }

  /** A directory, and the name in the argument after it. */
  Link link(int index) {
    return new Link(ino(index), Name.of(Memory.getString(number(index + 1))));
  }

  /** The handle in a {@code struct fuse_file_info}. */
  long handle(int index) {
    return Memory.IO.getLong(number(index) + Structs.FILE_INFO_FH);
  }

  /** The open flags in a {@code struct fuse_file_info}. */
  int openFlags(int index) {
    return Memory.IO.getInt(number(index) + Structs.FILE_INFO_FLAGS);
  }
}
