package io.vaultfs.fuse.paths;

import static io.vaultfs.fuse.paths.Operations.SLOTS;

import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Errno;
import io.vaultfs.fuse.Handles;
import io.vaultfs.fuse.Stat;
import io.vaultfs.fuse.StatVfs;
import io.vaultfs.fuse.XattrCalls;
import io.vaultfs.fuse.paths.Requests.BytesRequest;
import io.vaultfs.fuse.paths.Requests.ChangeRequest;
import io.vaultfs.fuse.paths.Requests.GetXattrRequest;
import io.vaultfs.fuse.paths.Requests.PathRequest;
import io.vaultfs.fuse.paths.Requests.RemoveXattrRequest;
import io.vaultfs.fuse.paths.Requests.SetXattrRequest;
import io.vaultfs.fuse.paths.Requests.StatfsRequest;
import java.util.Arrays;

/** The callbacks about attributes. */
final class PathInodeCalls {
  private final Vfs vfs;
  private final PathResolver paths;
  private final Handles handles;

  PathInodeCalls(Vfs vfs, PathResolver paths, Handles handles) {
    this.vfs = vfs;
    this.paths = paths;
    this.handles = handles;
  }

  void register(Operations operations) {
    operations.on(SLOTS.getattr, "getattr", 2, in -> attributes(new PathRequest(in)));
    operations.on(SLOTS.chmod, "chmod", 2, in -> change(ChangeRequest.ofChmod(in)));
    operations.on(SLOTS.chown, "chown", 3, in -> change(ChangeRequest.ofChown(in)));
    operations.on(SLOTS.truncate, "truncate", 2, in -> change(ChangeRequest.ofTruncate(in)));
    operations.on(SLOTS.utimens, "utimens", 2, in -> change(ChangeRequest.ofUtimens(in)));
    operations.on(SLOTS.readlink, "readlink", 3, in -> readLink(new BytesRequest(in)));
    operations.on(SLOTS.statfs, "statfs", 2, in -> statfs(new StatfsRequest(in)));
    operations.answer(SLOTS.getxattr, "getxattr", 4, in -> getXattr(new GetXattrRequest(in)));
    operations.answer(SLOTS.listxattr, "listxattr", 3, in -> listXattrs(new BytesRequest(in)));
    operations.on(SLOTS.setxattr, "setxattr", 5, in -> setXattr(new SetXattrRequest(in)));
    operations.on(SLOTS.removexattr, "removexattr", 2, in -> remove(new RemoveXattrRequest(in)));
  }

  private void attributes(PathRequest r) {
    Stat.write(r.resultAddress(), handles.telling(paths.attributes(r.path())));
  }

  private void change(ChangeRequest r) {
    Attributes changed = vfs.change(paths.ino(r.path()), r.change());
    if (r.change().size() != null) {
      handles.reached(changed.ino(), changed.size());
    }
  }

  private void readLink(BytesRequest r) {
    byte[] target = ByteText.encode(vfs.readLink(paths.ino(r.path())));
    int length = Math.min(target.length, (int) r.room() - 1);
    Memory.putString(r.resultAddress(), Arrays.copyOf(target, length));
  }

  private void statfs(StatfsRequest r) {
    StatVfs.write(r.resultAddress(), vfs.capacity());
  }

  private int getXattr(GetXattrRequest r) {
    return vfs.getXattr(paths.ino(r.path()), r.name())
        .map(value -> XattrCalls.deliver(value, r.resultAddress(), r.room()))
        .orElse(-Errno.ENODATA);
  }

  private int listXattrs(BytesRequest r) {
    byte[] names = XattrCalls.list(vfs, paths.ino(r.path()));
    return XattrCalls.deliver(names, r.resultAddress(), r.room());
  }

  private void setXattr(SetXattrRequest r) {
    XattrCalls.set(vfs, paths.ino(r.path()), r.name(), r.value(), r.flags());
  }

  private void remove(RemoveXattrRequest r) {
    vfs.removeXattr(paths.ino(r.path()), r.name());
  }
}
