package io.vaultfs.fuse.lowlevel;

import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Errno;
import io.vaultfs.fuse.Handles;
import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.StatVfs;
import io.vaultfs.fuse.XattrCalls;
import io.vaultfs.fuse.lowlevel.Requests.ChangeRequest;
import io.vaultfs.fuse.lowlevel.Requests.GetXattrRequest;
import io.vaultfs.fuse.lowlevel.Requests.InodeRequest;
import io.vaultfs.fuse.lowlevel.Requests.ListXattrsRequest;
import io.vaultfs.fuse.lowlevel.Requests.RemoveXattrRequest;
import io.vaultfs.fuse.lowlevel.Requests.SetXattrRequest;
import java.util.Optional;

/** The requests about attributes. */
final class InodeCalls {
  private final LibFuse3 fuse;
  private final Vfs vfs;
  private final Handles handles;
  private final Replies replies;
  private final PagePreloader preloader;

  InodeCalls(LibFuse3 fuse, Vfs vfs, Handles handles, Replies replies, PagePreloader preloader) {
    this.preloader = preloader;
    this.fuse = fuse;
    this.vfs = vfs;
    this.handles = handles;
    this.replies = replies;
  }

  void register(Callbacks callbacks) {
    callbacks.on("getattr", 3, in -> getAttributes(new InodeRequest(in)));
    callbacks.on("setattr", 5, in -> setAttributes(new ChangeRequest(in)));
    callbacks.on("readlink", 2, in -> readLink(new InodeRequest(in)));
    callbacks.on("statfs", 2, in -> statfs(Requests.idOf(in)));
    callbacks.on("getxattr", 4, in -> getXattr(new GetXattrRequest(in)));
    callbacks.on("listxattr", 3, in -> listXattrs(new ListXattrsRequest(in)));
    callbacks.on("setxattr", 6, in -> setXattr(new SetXattrRequest(in)));
    callbacks.on("removexattr", 3, in -> removeXattr(new RemoveXattrRequest(in)));
  }

  private void getAttributes(InodeRequest r) {
    replies.attributes(r.id(), vfs.attributes(r.ino()));
  }

  private void setAttributes(ChangeRequest r) {
    Attributes changed;
    synchronized (preloader.lockFor(r.ino())) {
      changed = vfs.change(r.ino(), r.change());
    }
    if (r.change().size() != null) {
      handles.reached(changed.ino(), changed.size());
    }
    replies.attributes(r.id(), changed);
  }

  private void readLink(InodeRequest r) {
    byte[] target = ByteText.encode(vfs.readLink(r.ino()));
    long room = Request.current().reply(target.length + 1);
    fuse.fuse_reply_readlink(r.id(), Memory.putString(room, target));
  }

  private void statfs(long request) {
    long statvfs = Request.current().cleanReply(StatVfs.BYTES);
    StatVfs.write(statvfs, vfs.capacity());
    fuse.fuse_reply_statfs(request, statvfs);
  }

  private void getXattr(GetXattrRequest r) {
    Optional<byte[]> value = vfs.getXattr(r.ino(), r.name());
    if (value.isPresent()) {
      sized(r.id(), value.get(), r.room());
    } else {
      fuse.fuse_reply_err(r.id(), Errno.ENODATA);
    }
  }

  private void listXattrs(ListXattrsRequest r) {
    sized(r.id(), XattrCalls.list(vfs, r.ino()), r.room());
  }

  private void sized(long request, byte[] answer, long room) {
    if (room == 0) {
      fuse.fuse_reply_xattr(request, answer.length);
    } else {
      long buffer = Request.current().reply(answer.length + 1);
      fuse.fuse_reply_buf(request, buffer, XattrCalls.deliver(answer, buffer, room));
    }
  }

  private void setXattr(SetXattrRequest r) {
    XattrCalls.set(vfs, r.ino(), r.name(), r.value(), r.flags());
    replies.done(r.id());
  }

  private void removeXattr(RemoveXattrRequest r) {
    vfs.removeXattr(r.ino(), r.name());
    replies.done(r.id());
  }
}
