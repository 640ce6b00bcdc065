package io.vaultfs.fuse.lowlevel;

import static io.vaultfs.ffi.Memory.IO;

import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Errno;
import io.vaultfs.fuse.Handles;
import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.Stat;
import io.vaultfs.fuse.StatVfs;
import io.vaultfs.fuse.XattrCalls;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The requests about attributes. Argument positions follow fuse_lowlevel.h. */
final class InodeCalls {
  private final LibFuse3 fuse;
  private final Vfs vfs;
  private final Handles handles;
  private final Replies replies;
  private final Priming priming;

  InodeCalls(LibFuse3 fuse, Vfs vfs, Handles handles, Replies replies, Priming priming) {
    this.priming = priming;
    this.fuse = fuse;
    this.vfs = vfs;
    this.handles = handles;
    this.replies = replies;
  }

  void register(Callbacks callbacks) {
    callbacks.on("getattr", 3, call -> replies.attributes(call, vfs.attributes(call.ino(1))));
    callbacks.on("setattr", 5, this::setAttributes);
    callbacks.on("readlink", 2, this::readLink);
    callbacks.on("statfs", 2, this::statfs);
    callbacks.on("getxattr", 4, this::getXattr);
    callbacks.on("listxattr", 3, call -> sized(call, XattrCalls.list(vfs, call.ino(1)), 2));
    callbacks.on("setxattr", 6, this::setXattr);
    callbacks.on("removexattr", 3, this::removeXattr);
  }

  private void setAttributes(Call call) {
    long stat = call.number(2);
    int set = call.integer(3);
    AttributeChange change =
        new AttributeChange(
            (set & Structs.SET_MODE) == 0 ? null : IO.getInt(stat + Stat.MODE),
            (set & Structs.SET_UID) == 0 ? null : IO.getInt(stat + Stat.UID),
            (set & Structs.SET_GID) == 0 ? null : IO.getInt(stat + Stat.GID),
            (set & Structs.SET_SIZE) == 0 ? null : IO.getLong(stat + Stat.SIZE),
            time(stat + Stat.ATIME, set & Structs.SET_ATIME, set & Structs.SET_ATIME_NOW),
            time(stat + Stat.MTIME, set & Structs.SET_MTIME, set & Structs.SET_MTIME_NOW));
    Attributes changed;
    synchronized (priming.lockFor(call.ino(1))) {
      changed = vfs.change(call.ino(1), change);
    }
    if (change.size() != null) {
      handles.reached(changed.ino(), changed.size());
    }
    replies.attributes(call, changed);
  }

  /** The kernel's "now" is coarser than the vault's, and could make a time go back. */
  private static @Nullable Instant time(long timespec, int given, int now) {
    if (now != 0) {
      return Instant.now();
    }
    return given == 0 ? null : Stat.getTime(timespec);
  }

  private void readLink(Call call) {
    byte[] target = ByteText.encode(vfs.readLink(call.ino(1)));
    long room = Request.current().reply(target.length + 1);
    fuse.fuse_reply_readlink(call.request(), Memory.putString(room, target));
  }

  private void statfs(Call call) {
    long statvfs = Request.current().cleanReply(StatVfs.BYTES);
    StatVfs.write(statvfs, vfs.capacity());
    fuse.fuse_reply_statfs(call.request(), statvfs);
  }

  private void getXattr(Call call) {
    Optional<byte[]> value = vfs.getXattr(call.ino(1), Memory.getText(call.number(2)));
    if (value.isPresent()) {
      sized(call, value.get(), 3);
    } else {
      fuse.fuse_reply_err(call.request(), Errno.ENODATA);
    }
  }

  private void sized(Call call, byte[] answer, int roomArgument) {
    long room = call.number(roomArgument);
    if (room == 0) {
      fuse.fuse_reply_xattr(call.request(), answer.length);
    } else {
      long buffer = Request.current().reply(answer.length + 1);
      fuse.fuse_reply_buf(call.request(), buffer, XattrCalls.deliver(answer, buffer, room));
    }
  }

  private void setXattr(Call call) {
    XattrCalls.set(
        vfs, call.ino(1), call.number(2), call.number(3), call.number(4), call.integer(5));
    replies.done(call);
  }

  private void removeXattr(Call call) {
    vfs.removeXattr(call.ino(1), Memory.getText(call.number(2)));
    replies.done(call);
  }
}
