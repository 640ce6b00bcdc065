package io.vaultfs.tree;

import io.vaultfs.content.Content;
import io.vaultfs.content.Extent;
import io.vaultfs.fs.Access;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Times;
import io.vaultfs.fs.VfsException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Everything about a file but its number and names. Immutable.
 *
 * @param links the count that {@code stat} shows; 0 once the last name is gone
 */
public record Inode(
    FileType type,
    Access access,
    int links,
    Times times,
    Content content,
    Special special,
    Xattrs xattrs,
    HistoryRef historyRef) {

  private static final long DIRECTORY_SIZE = 4096;
  private static final int ATTRIBUTE_BYTES = 63;

  /** The number of a device node and the target of a symbolic link. */
  public record Special(long device, String target) {
    public static final Special NONE = new Special(0, "");
  }

  public static Inode of(NewFile file, Instant now) {
    return new Inode(
        file.type(),
        file.access(),
        file.type() == FileType.DIRECTORY ? 2 : 1,
        Times.all(now),
        Extent.Hole.EMPTY,
        new Special(file.device(), file.target()),
        Xattrs.NONE,
        HistoryRef.NONE);
  }

  public boolean isDirectory() {
    return type == FileType.DIRECTORY;
  }

  public boolean isFile() {
    return type == FileType.FILE;
  }

  public String target() {
    if (type != FileType.SYMLINK) {
      throw new VfsException(Reason.INVALID, "not a symbolic link");
    }
    return special.target;
  }

  public Attributes attributes(Ino ino) {
    long size =
        switch (type) {
          case DIRECTORY -> DIRECTORY_SIZE;
          case SYMLINK -> ByteText.encode(special.target).length;
          default -> content.size();
        };
    return new Attributes(
        ino, type, access, links, size, content.dataBytes(), special.device, times);
  }

  /** What an inode holds in memory beyond its fixed fields. Null stands for none. */
  public static long extraMemory(@Nullable Inode inode) {
    return inode == null
        ? 0
        : inode.special.target.length()
            + inode.xattrs.totalBytes()
            + (long) ATTRIBUTE_BYTES * inode.xattrs.names().size();
  }

  public Inode withAccess(Access value) {
    return new Inode(type, value, links, times, content, special, xattrs, historyRef);
  }

  public Inode withLinks(int value) {
    return new Inode(type, access, value, times, content, special, xattrs, historyRef);
  }

  public Inode withTimes(Times value) {
    return new Inode(type, access, links, value, content, special, xattrs, historyRef);
  }

  public Inode withContent(Content value) {
    return new Inode(type, access, links, times, value, special, xattrs, historyRef);
  }

  public Inode withXattrs(Xattrs value) {
    return new Inode(type, access, links, times, content, special, value, historyRef);
  }

  public Inode withHistoryRef(HistoryRef value) {
    return new Inode(type, access, links, times, content, special, xattrs, value);
  }

  public Inode changedAt(Instant now) {
    return withTimes(times.changedAt(now));
  }

  /** The inode after a change to its content. */
  public Inode written(Content value, Instant now) {
    HistoryRef unsaved = new HistoryRef(historyRef.id(), true);
    return new Inode(type, access, links, times.modifiedAt(now), value, special, xattrs, unsaved);
  }
}
