package io.vaultfs.fuse.paths;

import static io.vaultfs.fuse.paths.Operations.SLOTS;

import com.kenai.jffi.CallContext;
import com.kenai.jffi.Invoker;
import io.vaultfs.ffi.Arena;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Listing;
import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.Stat;
import io.vaultfs.fuse.paths.Requests.ListRequest;
import io.vaultfs.fuse.paths.Requests.MkdirRequest;
import io.vaultfs.fuse.paths.Requests.MknodRequest;
import io.vaultfs.fuse.paths.Requests.PathRequest;
import io.vaultfs.fuse.paths.Requests.RemoveRequest;
import io.vaultfs.fuse.paths.Requests.SymlinkRequest;
import io.vaultfs.fuse.paths.Requests.TwoPathsRequest;

/** The callbacks about names and directories. */
final class PathTreeCalls {
  private static final CallContext FILLER = Arena.signature(4);

  /** About as many as fit the page that the kernel asks for. */
  private static final int ENTRIES_PER_ANSWER = 128;

  private final Vfs vfs;
  private final PathResolver paths;

  PathTreeCalls(Vfs vfs, PathResolver paths) {
    this.vfs = vfs;
    this.paths = paths;
  }

  void register(Operations operations) {
    operations.on(SLOTS.mknod, "mknod", 3, in -> mknod(new MknodRequest(in)));
    operations.on(SLOTS.mkdir, "mkdir", 2, in -> mkdir(new MkdirRequest(in)));
    operations.on(SLOTS.symlink, "symlink", 2, in -> symlink(new SymlinkRequest(in)));
    operations.on(SLOTS.link, "link", 2, in -> link(new TwoPathsRequest(in)));
    operations.on(SLOTS.unlink, "unlink", 1, in -> unlink(new RemoveRequest(in)));
    operations.on(SLOTS.rmdir, "rmdir", 1, in -> rmdir(new RemoveRequest(in)));
    operations.on(SLOTS.rename, "rename", 2, in -> rename(new TwoPathsRequest(in)));
    operations.on(SLOTS.opendir, "opendir", 2, in -> openDirectory(new PathRequest(in)));
    operations.on(SLOTS.readdir, "readdir", 5, in -> readDirectory(new ListRequest(in)));
  }

  private void mknod(MknodRequest r) {
    Link link = paths.link(r.path());
    Access access = Request.current().access(r.mode());
    vfs.create(link, new NewFile(FileType.ofMode(r.mode()), access, r.device(), ""));
  }

  private void mkdir(MkdirRequest r) {
    vfs.create(paths.link(r.path()), NewFile.directory(Request.current().access(r.mode())));
  }

  private void symlink(SymlinkRequest r) {
    Access owner = Request.current().access(0);
    vfs.create(paths.link(r.path()), NewFile.symlink(r.target(), owner.uid(), owner.gid()));
  }

  private void link(TwoPathsRequest r) {
    vfs.link(paths.ino(r.from()), paths.link(r.to()));
  }

  private void unlink(RemoveRequest r) {
    if (!paths.unhide(r.path())) {
      vfs.unlink(paths.link(r.path()));
    }
  }

  private void rmdir(RemoveRequest r) {
    vfs.removeDirectory(paths.link(r.path()));
  }

  /** Within a rename, hiding changes nothing: the real rename follows and replaces the file. */
  private void rename(TwoPathsRequest r) {
    Link to = paths.link(r.to());
    if (!paths.hide(r.from(), to)) {
      vfs.rename(paths.link(r.from()), to, RenameMode.REPLACE);
    } else if (Request.current().opcode() == Request.UNLINK) {
      vfs.unlink(paths.link(r.from()));
    }
  }

  private void openDirectory(PathRequest r) {
    Operations.setHandle(r.resultAddress(), paths.ino(r.path()).value());
  }

  private void readDirectory(ListRequest r) {
    long stat = Request.current().cleanReply(Stat.BYTES + Name.MAX_BYTES + 1);
    Listing.fill(
        vfs,
        r.directory(),
        r.after(),
        ENTRIES_PER_ANSWER,
        (bytes, attributes, next) -> {
          if (attributes == null) {
            Stat.writeUnknown(stat);
          } else {
            Stat.write(stat, attributes);
          }
          long name = Memory.putString(stat + Stat.BYTES, bytes);
          long full =
              Invoker.getInstance()
                  .invokeN4(FILLER, r.fillerAddress(), r.bufferAddress(), name, stat, next);
          return (int) full == 0;
        });
  }
}
