package io.vaultfs.fuse.lowlevel;

import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.lowlevel.Requests.ForgetManyRequest;
import io.vaultfs.fuse.lowlevel.Requests.InodeRequest;
import io.vaultfs.fuse.lowlevel.Requests.LinkRequest;
import io.vaultfs.fuse.lowlevel.Requests.ListRequest;
import io.vaultfs.fuse.lowlevel.Requests.MkdirRequest;
import io.vaultfs.fuse.lowlevel.Requests.MknodRequest;
import io.vaultfs.fuse.lowlevel.Requests.NameRequest;
import io.vaultfs.fuse.lowlevel.Requests.OpenRequest;
import io.vaultfs.fuse.lowlevel.Requests.RenameRequest;
import io.vaultfs.fuse.lowlevel.Requests.SymlinkRequest;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The requests about names and directories. */
final class TreeCalls {
  private static final Logger LOG = LoggerFactory.getLogger(TreeCalls.class);

  private final Vfs vfs;
  private final Replies replies;
  private final PagePreloader preloader;

  TreeCalls(Vfs vfs, Replies replies, PagePreloader preloader) {
    this.preloader = preloader;
    this.vfs = vfs;
    this.replies = replies;
  }

  void register(Callbacks callbacks) {
    callbacks.on("lookup", 3, in -> lookup(new NameRequest(in)));
    callbacks.on("forget", 3, in -> forget(new InodeRequest(in)));
    callbacks.on("forget_multi", 3, in -> forgetMany(new ForgetManyRequest(in)));
    callbacks.on("mknod", 5, in -> mknod(new MknodRequest(in)));
    callbacks.on("mkdir", 4, in -> mkdir(new MkdirRequest(in)));
    callbacks.on("symlink", 4, in -> symlink(new SymlinkRequest(in)));
    callbacks.on("link", 4, in -> link(new LinkRequest(in)));
    callbacks.on("unlink", 3, in -> unlink(new NameRequest(in)));
    callbacks.on("rmdir", 3, in -> rmdir(new NameRequest(in)));
    callbacks.on("rename", 6, in -> rename(new RenameRequest(in)));
    callbacks.on("opendir", 3, in -> replies.openedDirectory(new OpenRequest(in)));
    callbacks.on("readdirplus", 5, in -> replies.listing(new ListRequest(in)));
  }

  private void lookup(NameRequest r) {
    Optional<Attributes> found = vfs.lookup(r.link());
    if (found.isPresent()) {
      replies.entry(r.id(), r.link(), found.get());
    } else {
      replies.noEntry(r.id(), r.link());
    }
  }

  private void forget(InodeRequest r) {
    forget(r.ino());
    replies.forgotten(r.id());
  }

  /** The kernel expects no answer, so a failure can only be logged. */
  private void forget(Ino ino) {
    preloader.forgotten(ino);
    try {
      vfs.forget(ino);
    } catch (RuntimeException | Error e) {
      LOG.warn("Cannot free {}: {}", ino, e.getMessage());
    }
  }

  private void forgetMany(ForgetManyRequest r) {
    for (long i = 0; i < r.count(); i++) {
      forget(new Ino(Memory.IO.getLong(r.arrayAddress() + i * Structs.FORGET_DATA_BYTES)));
    }
    replies.forgotten(r.id());
  }

  private void mknod(MknodRequest r) {
    Access access = Request.current().access(r.mode());
    create(r.id(), r.link(), new NewFile(FileType.ofMode(r.mode()), access, r.device(), ""));
  }

  private void mkdir(MkdirRequest r) {
    create(r.id(), r.link(), NewFile.directory(Request.current().access(r.mode())));
  }

  private void symlink(SymlinkRequest r) {
    Access owner = Request.current().access(0);
    create(r.id(), r.link(), NewFile.symlink(r.target(), owner.uid(), owner.gid()));
  }

  private void create(long request, Link link, NewFile file) {
    replies.entry(request, link, vfs.create(link, file));
  }

  private void link(LinkRequest r) {
    replies.entry(r.id(), r.link(), vfs.link(r.ino(), r.link()));
  }

  private void unlink(NameRequest r) {
    vfs.unlink(r.link());
    replies.done(r.id());
  }

  private void rmdir(NameRequest r) {
    vfs.removeDirectory(r.link());
    replies.done(r.id());
  }

  private void rename(RenameRequest r) {
    vfs.rename(r.from(), r.to(), r.mode());
    replies.done(r.id());
  }
}
