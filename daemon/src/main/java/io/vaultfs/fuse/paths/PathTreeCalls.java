package io.vaultfs.fuse.paths;

import static io.vaultfs.fuse.paths.Operations.SLOTS;

import com.kenai.jffi.CallContext;
import com.kenai.jffi.Closure;
import com.kenai.jffi.Invoker;
import io.vaultfs.ffi.Arena;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Listing;
import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.Stat;

/** The callbacks about names and directories. Argument positions follow fuse.h. */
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
    operations.on(SLOTS.mknod, "mknod", 3, this::mknod);
    operations.on(SLOTS.mkdir, "mkdir", 2, this::mkdir);
    operations.on(SLOTS.symlink, "symlink", 2, this::symlink);
    operations.on(SLOTS.link, "link", 2, in -> vfs.link(paths.ino(in.getLong(0)), linkAt(in, 1)));
    operations.on(SLOTS.unlink, "unlink", 1, this::unlink);
    operations.on(SLOTS.rmdir, "rmdir", 1, in -> vfs.removeDirectory(linkAt(in, 0)));
    operations.on(SLOTS.rename, "rename", 2, this::rename);
    operations.on(SLOTS.opendir, "opendir", 2, this::openDirectory);
    operations.on(SLOTS.readdir, "readdir", 5, this::readDirectory);
  }

  private Link linkAt(Closure.Buffer in, int index) {
    return paths.link(in.getLong(index));
  }

  private void mknod(Closure.Buffer in) {
    int mode = in.getInt(1);
    Access access = Request.current().access(mode);
    vfs.create(linkAt(in, 0), new NewFile(FileType.ofMode(mode), access, in.getLong(2), ""));
  }

  private void mkdir(Closure.Buffer in) {
    vfs.create(linkAt(in, 0), NewFile.directory(Request.current().access(in.getInt(1))));
  }

  private void symlink(Closure.Buffer in) {
    Access owner = Request.current().access(0);
    vfs.create(
        linkAt(in, 1), NewFile.symlink(Memory.getText(in.getLong(0)), owner.uid(), owner.gid()));
  }

  private void unlink(Closure.Buffer in) {
    if (!paths.unhide(in.getLong(0))) {
      vfs.unlink(linkAt(in, 0));
    }
  }

  /** Within a rename, hiding changes nothing: the real rename follows and replaces the file. */
  private void rename(Closure.Buffer in) {
    Link to = linkAt(in, 1);
    if (!paths.hide(in.getLong(0), to)) {
      vfs.rename(linkAt(in, 0), to, RenameMode.REPLACE);
    } else if (Request.current().opcode() == Request.UNLINK) {
      vfs.unlink(linkAt(in, 0));
    }
  }

  private void openDirectory(Closure.Buffer in) {
    Operations.setHandle(in.getLong(1), paths.ino(in.getLong(0)).value());
  }

  private void readDirectory(Closure.Buffer in) {
    long stat = Request.current().cleanReply(Stat.BYTES + Name.MAX_BYTES + 1);
    Listing.fill(
        vfs,
        new Ino(Operations.handle(in.getLong(4))),
        in.getLong(3),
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
                  .invokeN4(FILLER, in.getLong(2), in.getLong(1), name, stat, next);
          return (int) full == 0;
        });
  }
}
