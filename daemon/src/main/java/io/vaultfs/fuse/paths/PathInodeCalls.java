package io.vaultfs.fuse.paths;

import static io.vaultfs.fuse.paths.Operations.SLOTS;

import com.kenai.jffi.Closure;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Errno;
import io.vaultfs.fuse.Handles;
import io.vaultfs.fuse.Stat;
import io.vaultfs.fuse.StatVfs;
import io.vaultfs.fuse.XattrCalls;
import java.time.Instant;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The callbacks about attributes. Argument positions follow fuse.h. */
final class PathInodeCalls {
  private static final long UTIME_NOW = (1L << 30) - 1;
  private static final long UTIME_OMIT = (1L << 30) - 2;
  private static final int TIMESPEC_BYTES = 16;
  private static final int UNCHANGED_ID = -1;

  private final Vfs vfs;
  private final PathResolver paths;
  private final Handles handles;

  PathInodeCalls(Vfs vfs, PathResolver paths, Handles handles) {
    this.vfs = vfs;
    this.paths = paths;
    this.handles = handles;
  }

  void register(Operations operations) {
    operations.on(
        SLOTS.getattr,
        "getattr",
        2,
        in -> Stat.write(in.getLong(1), handles.telling(paths.attributes(in.getLong(0)))));
    operations.on(SLOTS.chmod, "chmod", 2, in -> change(in, AttributeChange.ofMode(in.getInt(1))));
    operations.on(
        SLOTS.chown, "chown", 3, in -> change(in, AttributeChange.ofOwner(id(in, 1), id(in, 2))));
    operations.on(
        SLOTS.truncate, "truncate", 2, in -> change(in, AttributeChange.ofSize(in.getLong(1))));
    operations.on(SLOTS.utimens, "utimens", 2, this::setTimes);
    operations.on(SLOTS.readlink, "readlink", 3, this::readLink);
    operations.on(SLOTS.statfs, "statfs", 2, in -> StatVfs.write(in.getLong(1), vfs.capacity()));
    operations.answer(SLOTS.getxattr, "getxattr", 4, this::getXattr);
    operations.answer(SLOTS.listxattr, "listxattr", 3, this::listXattrs);
    operations.on(SLOTS.setxattr, "setxattr", 5, this::setXattr);
    operations.on(
        SLOTS.removexattr,
        "removexattr",
        2,
        in -> vfs.removeXattr(ino(in), Memory.getText(in.getLong(1))));
  }

  private Ino ino(Closure.Buffer in) {
    return paths.ino(in.getLong(0));
  }

  private void change(Closure.Buffer in, AttributeChange change) {
    Attributes changed = vfs.change(ino(in), change);
    if (change.size() != null) {
      handles.reached(changed.ino(), changed.size());
    }
  }

  private static @Nullable Integer id(Closure.Buffer in, int index) {
    return in.getInt(index) == UNCHANGED_ID ? null : in.getInt(index);
  }

  private void setTimes(Closure.Buffer in) {
    long times = in.getLong(1);
    change(in, AttributeChange.ofTimes(time(times), time(times + TIMESPEC_BYTES)));
  }

  private static @Nullable Instant time(long timespec) {
    long nanos = Memory.IO.getLong(timespec + Long.BYTES);
    if (nanos == UTIME_OMIT) {
      return null;
    }
    return nanos == UTIME_NOW ? Instant.now() : Stat.getTime(timespec);
  }

  private void readLink(Closure.Buffer in) {
    byte[] target = ByteText.encode(vfs.readLink(ino(in)));
    Memory.putString(
        in.getLong(1), Arrays.copyOf(target, Math.min(target.length, in.getInt(2) - 1)));
  }

  private int getXattr(Closure.Buffer in) {
    return vfs.getXattr(ino(in), Memory.getText(in.getLong(1)))
        .map(value -> XattrCalls.deliver(value, in.getLong(2), in.getLong(3)))
        .orElse(-Errno.ENODATA);
  }

  private int listXattrs(Closure.Buffer in) {
    return XattrCalls.deliver(XattrCalls.list(vfs, ino(in)), in.getLong(1), in.getLong(2));
  }

  private void setXattr(Closure.Buffer in) {
    XattrCalls.set(vfs, ino(in), in.getLong(1), in.getLong(2), in.getLong(3), in.getInt(4));
  }
}
