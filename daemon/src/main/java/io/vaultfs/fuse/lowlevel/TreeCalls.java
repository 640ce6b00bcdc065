package io.vaultfs.fuse.lowlevel;

import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fuse.Request;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The requests about names and directories. Argument positions follow fuse_lowlevel.h. */
final class TreeCalls {
  private static final Logger LOG = LoggerFactory.getLogger(TreeCalls.class);
  private static final int RENAME_NOREPLACE = 1;
  private static final int RENAME_EXCHANGE = 2;

  private final Vfs vfs;
  private final Replies replies;
  private final Priming priming;

  TreeCalls(Vfs vfs, Replies replies, Priming priming) {
    this.priming = priming;
    this.vfs = vfs;
    this.replies = replies;
  }

  void register(Callbacks callbacks) {
    callbacks.on("lookup", 3, this::lookup);
    callbacks.on("forget", 3, this::forget);
    callbacks.on("forget_multi", 3, this::forgetMany);
    callbacks.on("mknod", 5, this::mknod);
    callbacks.on("mkdir", 4, this::mkdir);
    callbacks.on("symlink", 4, this::symlink);
    callbacks.on("link", 4, this::link);
    callbacks.on("unlink", 3, this::unlink);
    callbacks.on("rmdir", 3, this::rmdir);
    callbacks.on("rename", 6, this::rename);
    callbacks.on("opendir", 3, call -> replies.openedDirectory(call, call.ino(1), call.number(2)));
    callbacks.on(
        "readdirplus",
        5,
        call -> replies.listing(call, call.ino(1), call.integer(2), call.number(3)));
  }

  private void lookup(Call call) {
    Link link = call.link(1);
    Optional<Attributes> found = vfs.lookup(link);
    if (found.isPresent()) {
      replies.entry(call, link, found.get());
    } else {
      replies.noEntry(call, link);
    }
  }

  private void forget(Call call) {
    forget(call.ino(1));
    replies.forgotten(call);
  }

  /** The kernel expects no answer, so a failure can only be logged. */
  private void forget(Ino ino) {
    priming.forgotten(ino);
    try {
      vfs.forget(ino);
    } catch (RuntimeException | Error e) {
      LOG.warn("Cannot free {}: {}", ino, e.getMessage());
    }
  }

  private void forgetMany(Call call) {
    for (long i = 0; i < call.number(1); i++) {
      forget(new Ino(Memory.IO.getLong(call.number(2) + i * Structs.FORGET_DATA_BYTES)));
    }
    replies.forgotten(call);
  }

  private void mknod(Call call) {
    int mode = call.integer(3);
    Access access = Request.current().access(mode);
    create(call, call.link(1), new NewFile(FileType.ofMode(mode), access, call.number(4), ""));
  }

  private void mkdir(Call call) {
    create(call, call.link(1), NewFile.directory(Request.current().access(call.integer(3))));
  }

  private void symlink(Call call) {
    Access owner = Request.current().access(0);
    String target = Memory.getText(call.number(1));
    create(call, call.link(2), NewFile.symlink(target, owner.uid(), owner.gid()));
  }

  private void create(Call call, Link link, NewFile file) {
    replies.entry(call, link, vfs.create(link, file));
  }

  private void link(Call call) {
    Link link = call.link(2);
    replies.entry(call, link, vfs.link(call.ino(1), link));
  }

  private void unlink(Call call) {
    vfs.unlink(call.link(1));
    replies.done(call);
  }

  private void rmdir(Call call) {
    vfs.removeDirectory(call.link(1));
    replies.done(call);
  }

  private void rename(Call call) {
    RenameMode mode =
        switch (call.integer(5)) {
          case 0 -> RenameMode.REPLACE;
          case RENAME_NOREPLACE -> RenameMode.NO_REPLACE;
          case RENAME_EXCHANGE -> RenameMode.EXCHANGE;
          default -> throw new VfsException(Reason.INVALID, "these rename flags are not supported");
        };
    vfs.rename(call.link(1), call.link(3), mode);
    replies.done(call);
  }
}
