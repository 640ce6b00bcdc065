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
import java.nio.ByteBuffer;

/** The requests about open files. Argument positions follow fuse_lowlevel.h. */
final class FileCalls {
  private static final int SEEK_DATA = 3;

  /** The answer to copy_file_range has 32 bits. */
  private static final long MAX_COPY_BYTES = 0xFFFF_F000L;

  private final LibFuse3 fuse;
  private final Vfs vfs;
  private final Handles handles;
  private final Replies replies;
  private final Priming priming;

  FileCalls(LibFuse3 fuse, Vfs vfs, Handles handles, Replies replies, Priming priming) {
    this.priming = priming;
    this.fuse = fuse;
    this.vfs = vfs;
    this.handles = handles;
    this.replies = replies;
  }

  void register(Callbacks callbacks) {
    callbacks.on("create", 5, this::create);
    callbacks.on("open", 3, this::open);
    callbacks.on("read", 5, this::read);
    callbacks.on("write", 6, this::write);
    callbacks.on("release", 3, this::release);
    callbacks.on("fsync", 4, this::syncFile);
    callbacks.on("fsyncdir", 4, this::sync);
    callbacks.on("fallocate", 6, this::allocate);
    callbacks.on("copy_file_range", 9, this::copyRange);
    callbacks.on("lseek", 5, this::seek);
  }

  private void create(Call call) {
    Link link = call.link(1);
    Attributes made;
    try {
      made = vfs.create(link, NewFile.file(Request.current().access(call.integer(3))));
    } catch (VfsException e) {
      // Another host was quicker. This makes the kernel look again, and open what it finds.
      boolean mayOpen = e.reason() == Reason.EXISTS && (call.openFlags(4) & LibC.O_EXCL) == 0;
      throw mayOpen ? new VfsException(Reason.STALE, link.name() + " has just been made") : e;
    }
    long handle = openInto(call, 4, made.ino());
    releaseIfUnsent(
        handle,
        fuse.fuse_reply_create(call.request(), replies.entryOf(link, made), call.number(4)));
  }

  private void open(Call call) {
    long handle = openInto(call, 2, call.ino(1));
    releaseIfUnsent(handle, fuse.fuse_reply_open(call.request(), call.number(2)));
  }

  private long openInto(Call call, int fileInfo, Ino ino) {
    int flags = call.openFlags(fileInfo);
    long handle;
    synchronized (priming.lockFor(ino)) {
      boolean alone = !handles.isOpen(ino) && vfs.caching(ino) == Caching.UNTIL_TOLD;
      handle = handles.open(ino, flags);
      priming.opened(handles.get(handle), flags, alone);
    }
    Memory.IO.putLong(call.number(fileInfo) + Structs.FILE_INFO_FH, handle);
    replies.setCaching(call.number(fileInfo), ino, Structs.KEEP_CACHE);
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

  private void read(Call call) {
    Request request = Request.current();
    long buffer = request.reply(call.integer(2));
    int count = handles.read(call.handle(4), call.number(3), request.replyView(call.integer(2)));
    fuse.fuse_reply_buf(call.request(), buffer, count);
  }

  private void write(Call call) {
    ByteBuffer data = Memory.view(call.number(2), call.number(3));
    handles.write(call.handle(5), call.openFlags(5), call.number(4), data);
    fuse.fuse_reply_write(call.request(), call.number(3));
  }

  private void release(Call call) {
    handles.release(call.handle(2));
    replies.done(call);
  }

  private void syncFile(Call call) {
    handles.get(call.handle(3)).flush();
    sync(call);
  }

  private void sync(Call call) {
    vfs.sync();
    replies.done(call);
  }

  private void allocate(Call call) {
    handles.allocate(call.handle(5), call.integer(2), call.number(3), call.number(4));
    replies.done(call);
  }

  private void copyRange(Call call) {
    long length = Math.min(call.number(7), MAX_COPY_BYTES);
    long copied =
        handles.copy(call.handle(3), call.number(2), call.handle(6), call.number(5), length);
    fuse.fuse_reply_write(call.request(), copied);
  }

  private void seek(Call call) {
    OpenFile file = handles.get(call.handle(4));
    long from = call.number(2);
    long found = call.integer(3) == SEEK_DATA ? file.seekData(from) : file.seekHole(from);
    fuse.fuse_reply_lseek(call.request(), found);
  }
}
