package io.vaultfs.fuse.lowlevel;

import static io.vaultfs.ffi.Memory.IO;

import io.vaultfs.ffi.Memory;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.Caching;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fuse.Handles;
import io.vaultfs.fuse.Listing;
import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.Stat;
import io.vaultfs.fuse.lowlevel.Requests.ListRequest;
import io.vaultfs.fuse.lowlevel.Requests.OpenRequest;

/**
 * The answers that carry attributes, and with them how long the kernel may keep what it is told.
 */
final class Replies {
  private static final double LONG_SECONDS = 86_400;
  private static final int NAME_ROOM = Name.MAX_BYTES + 1;

  /** The least that an entry takes in an answer to readdirplus. */
  private static final int MIN_ENTRY_BYTES = 160;

  private final LibFuse3 fuse;
  private final Vfs vfs;
  private final Handles handles;

  Replies(LibFuse3 fuse, Vfs vfs, Handles handles) {
    this.fuse = fuse;
    this.vfs = vfs;
    this.handles = handles;
  }

  private double timeout(Ino ino) {
    return switch (vfs.caching(ino)) {
      case UNTIL_TOLD -> LONG_SECONDS;
      case BRIEFLY, SHARED -> 1;
      case NEVER -> 0;
    };
  }

  private double nameTimeout(Ino directory, boolean isFolder) {
    return vfs.caching(directory) == Caching.SHARED && !isFolder ? 0 : timeout(directory);
  }

  void done(long request) {
    fuse.fuse_reply_err(request, 0);
  }

  void forgotten(long request) {
    fuse.fuse_reply_none(request);
  }

  void attributes(long request, Attributes attributes) {
    long stat = Request.current().cleanReply(Stat.BYTES);
    Stat.write(stat, handles.telling(attributes));
    fuse.fuse_reply_attr(request, stat, timeout(attributes.ino()));
  }

  void entry(long request, Link link, Attributes attributes) {
    fuse.fuse_reply_entry(request, entryOf(link, attributes));
  }

  /** An entry with inode 0, which lets the kernel remember that the name is vacant. */
  void noEntry(long request, Link link) {
    long entry = Request.current().cleanReply(Structs.ENTRY_BYTES);
    IO.putDouble(entry + Structs.ENTRY_TIMEOUT, nameTimeout(link.directory(), false));
    fuse.fuse_reply_entry(request, entry);
  }

  /** A {@code struct fuse_entry_param} in the thread's room for replies. */
  long entryOf(Link link, Attributes attributes) {
    long entry = Request.current().cleanReply(Structs.ENTRY_BYTES);
    writeEntry(entry, link.directory(), attributes);
    return entry;
  }

  private void writeEntry(long entry, Ino directory, Attributes attributes) {
    IO.putLong(entry + Structs.ENTRY_INO, attributes.ino().value());
    Stat.write(entry + Structs.ENTRY_ATTR, handles.telling(attributes));
    IO.putDouble(entry + Structs.ENTRY_ATTR_TIMEOUT, timeout(attributes.ino()));
    IO.putDouble(
        entry + Structs.ENTRY_TIMEOUT,
        nameTimeout(directory, attributes.type() == FileType.DIRECTORY));
  }

  /** Lets the kernel keep pages from one open to the next, if it will hear of every change. */
  void setCaching(long fileInfo, Ino ino, int bits) {
    if (vfs.caching(ino) == Caching.UNTIL_TOLD) {
      long field = fileInfo + Structs.FILE_INFO_BITS;
      IO.putInt(field, IO.getInt(field) | bits);
    }
  }

  void openedDirectory(OpenRequest r) {
    setCaching(r.infoAddress(), r.ino(), Structs.KEEP_CACHE | Structs.CACHE_READDIR);
    fuse.fuse_reply_open(r.id(), r.infoAddress());
  }

  void listing(ListRequest r) {
    long entry = Request.current().reply(Structs.ENTRY_BYTES + NAME_ROOM + r.room());
    IO.setMemory(entry, Structs.ENTRY_BYTES, (byte) 0);
    long name = entry + Structs.ENTRY_BYTES;
    long start = name + NAME_ROOM;
    long[] used = {0};
    Listing.fill(
        vfs,
        r.directory(),
        r.after(),
        r.room() / MIN_ENTRY_BYTES,
        (bytes, attributes, next) -> {
          if (attributes == null) {
            // Without an inode the kernel lists the name, and looks it up when it is used.
            IO.putLong(entry + Structs.ENTRY_INO, 0);
            Stat.writeUnknown(entry + Structs.ENTRY_ATTR);
          } else {
            writeEntry(entry, r.directory(), attributes);
          }
          long left = r.room() - used[0];
          long size =
              fuse.fuse_add_direntry_plus(
                  r.id(), start + used[0], left, Memory.putString(name, bytes), entry, next);
          used[0] += size <= left ? size : 0;
          return size <= left;
        });
    fuse.fuse_reply_buf(r.id(), start, used[0]);
  }
}
