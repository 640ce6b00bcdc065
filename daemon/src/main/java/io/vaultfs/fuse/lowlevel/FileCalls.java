package io.vaultfs.fuse.lowlevel;

import io.vaultfs.ffi.LibC;
import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.Caching;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fuse.Handles;
import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.lowlevel.Requests.AllocateRequest;
import io.vaultfs.fuse.lowlevel.Requests.CopyRequest;
import io.vaultfs.fuse.lowlevel.Requests.CreateRequest;
import io.vaultfs.fuse.lowlevel.Requests.OpenRequest;
import io.vaultfs.fuse.lowlevel.Requests.ReadRequest;
import io.vaultfs.fuse.lowlevel.Requests.ReleaseRequest;
import io.vaultfs.fuse.lowlevel.Requests.SeekRequest;
import io.vaultfs.fuse.lowlevel.Requests.SyncRequest;
import io.vaultfs.fuse.lowlevel.Requests.WriteRequest;

/** The requests about open files. */
final class FileCalls {
  private static final int SEEK_DATA = 3;

  /** The answer to copy_file_range has 32 bits. */
  private static final long MAX_COPY_BYTES = 0xFFFF_F000L;

  private final LibFuse3 fuse;
  private final Vfs vfs;
  private final Handles handles;
  private final Replies replies;
  private final PagePreloader preloader;

  FileCalls(LibFuse3 fuse, Vfs vfs, Handles handles, Replies replies, PagePreloader preloader) {
    this.preloader = preloader;
    this.fuse = fuse;
    this.vfs = vfs;
    this.handles = handles;
    this.replies = replies;
  }

  void register(Callbacks callbacks) {
    callbacks.on("create", 5, in -> create(new CreateRequest(in)));
    callbacks.on("open", 3, in -> open(new OpenRequest(in)));
    callbacks.on("read", 5, in -> read(new ReadRequest(in)));
    callbacks.on("write", 6, in -> write(new WriteRequest(in)));
    callbacks.on("release", 3, in -> release(new ReleaseRequest(in)));
    callbacks.on("fsync", 4, in -> syncFile(new SyncRequest(in)));
    callbacks.on("fsyncdir", 4, in -> sync(Requests.idOf(in)));
    callbacks.on("fallocate", 6, in -> allocate(new AllocateRequest(in)));
    callbacks.on("copy_file_range", 9, in -> copyRange(new CopyRequest(in)));
    callbacks.on("lseek", 5, in -> seek(new SeekRequest(in)));
  }

  private void create(CreateRequest r) {
    Link link = r.link();
    Attributes made;
    try {
      made = vfs.create(link, NewFile.file(Request.current().access(r.mode())));
    } catch (VfsException e) {
      // Another host was quicker. This makes the kernel look again, and open what it finds.
      boolean mayOpen = e.reason() == Reason.EXISTS && (r.flags() & LibC.O_EXCL) == 0;
      throw mayOpen ? new VfsException(Reason.STALE, link.name() + " has just been made") : e;
    }
    long handle = openInto(r.infoAddress(), made.ino(), r.flags());
    releaseIfUnsent(
        handle, fuse.fuse_reply_create(r.id(), replies.entryOf(link, made), r.infoAddress()));
  }

  private void open(OpenRequest r) {
    long handle = openInto(r.infoAddress(), r.ino(), r.flags());
    releaseIfUnsent(handle, fuse.fuse_reply_open(r.id(), r.infoAddress()));
  }

  private long openInto(long fileInfo, Ino ino, int flags) {
    long handle;
    synchronized (preloader.lockFor(ino)) {
      boolean alone = !handles.isOpen(ino) && vfs.caching(ino) == Caching.UNTIL_TOLD;
      handle = handles.open(ino, flags);
      preloader.opened(handles.get(handle), flags, alone);
    }
    Memory.IO.putLong(fileInfo + Structs.FILE_INFO_FH, handle);
    replies.setCaching(fileInfo, ino, Structs.KEEP_CACHE);
    return handle;
  }

  /**
   * The kernel never releases a handle that it did not get. This must not throw: the call is over.
   */
  private void releaseIfUnsent(long handle, int replyResult) {
    if (replyResult != 0) {
      handles.releaseQuietly(handle);
    }
  }

  private void read(ReadRequest r) {
    Request request = Request.current();
    long buffer = request.reply(r.size());
    int count = handles.read(r.handle(), r.offset(), request.replyView(r.size()));
    fuse.fuse_reply_buf(r.id(), buffer, count);
  }

  private void write(WriteRequest r) {
    int size = r.data().remaining();
    handles.write(r.handle(), r.flags(), r.offset(), r.data());
    fuse.fuse_reply_write(r.id(), size);
  }

  private void release(ReleaseRequest r) {
    handles.release(r.handle());
    replies.done(r.id());
  }

  private void syncFile(SyncRequest r) {
    handles.get(r.handle()).flush();
    sync(r.id());
  }

  private void sync(long request) {
    vfs.sync();
    replies.done(request);
  }

  private void allocate(AllocateRequest r) {
    handles.allocate(r.handle(), r.mode(), r.offset(), r.length());
    replies.done(r.id());
  }

  private void copyRange(CopyRequest r) {
    long length = Math.min(r.length(), MAX_COPY_BYTES);
    long copied = handles.copy(r.from(), r.fromOffset(), r.to(), r.toOffset(), length);
    fuse.fuse_reply_write(r.id(), copied);
  }

  private void seek(SeekRequest r) {
    OpenFile file = handles.get(r.handle());
    long found = r.whence() == SEEK_DATA ? file.seekData(r.offset()) : file.seekHole(r.offset());
    fuse.fuse_reply_lseek(r.id(), found);
  }
}
