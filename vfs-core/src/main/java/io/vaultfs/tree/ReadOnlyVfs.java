package io.vaultfs.tree;

import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fs.XattrMode;

/** A file system that refuses every change. */
public interface ReadOnlyVfs extends Vfs {
  static VfsException refusal() {
    return new VfsException(Reason.READ_ONLY, "the past is read-only");
  }

  @Override
  default Attributes change(Ino ino, AttributeChange change) {
    throw refusal();
  }

  @Override
  default Attributes create(Link link, NewFile file) {
    throw refusal();
  }

  @Override
  default Attributes link(Ino ino, Link link) {
    throw refusal();
  }

  @Override
  default void unlink(Link link) {
    throw refusal();
  }

  @Override
  default void removeDirectory(Link link) {
    throw refusal();
  }

  @Override
  default void rename(Link from, Link to, RenameMode mode) {
    throw refusal();
  }

  @Override
  default void setXattr(Ino ino, String name, byte[] value, XattrMode mode) {
    throw refusal();
  }

  @Override
  default void removeXattr(Ino ino, String name) {
    throw refusal();
  }

  @Override
  default void sync() {}

  @Override
  default void keepUntilForgotten(boolean on) {}

  @Override
  default void forget(Ino ino) {}
}
