package io.vaultfs.tree;

import io.vaultfs.content.Content;
import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import java.nio.ByteBuffer;

/** The reading half of an open file. */
abstract class ContentFile implements OpenFile {
  private final ContentStore contents;
  private final Ino ino;

  ContentFile(ContentStore contents, Ino ino) {
    this.contents = contents;
    this.ino = ino;
  }

  /** The content at this moment. */
  abstract Content content();

  /** Has what was written stored, as that may heal this file. Returns whether there was any. */
  boolean awaitPendingWrites() {
    return false;
  }

  /** What an error calls the file. */
  abstract String describe();

  static void checkRange(long offset, long length) {
    if (offset < 0 || length < 0) {
      throw new VfsException(Reason.INVALID, "an offset or a length is negative");
    }
    if (length > MAX_SIZE - offset) {
      throw new VfsException(Reason.FILE_TOO_BIG, "a file is limited to 1 EiB");
    }
  }

  final boolean sharesChunksWith(ContentFile other) {
    return contents == other.contents;
  }

  @Override
  public final Ino ino() {
    return ino;
  }

  @Override
  public final long size() {
    return content().size();
  }

  @Override
  public final int read(long offset, ByteBuffer into) {
    checkRange(Math.min(offset, 0), 0);
    int start = into.position();
    Content content = content();
    boolean waited = false;
    while (true) {
      try {
        return contents.read(content, offset, into.position(start));
      } catch (VfsException e) {
        // The file may have been overwritten, and its old chunks collected, during the read.
        Content tried = content;
        content = content();
        if (content.equals(tried) && (waited || !awaitPendingWrites())) {
          throw VfsException.io("cannot read " + describe(), e);
        }
        waited |= content.equals(tried);
      }
    }
  }

  @Override
  public final long seekData(long offset) {
    Content content = content();
    return within(content, contents.seek(content, within(content, offset), true));
  }

  @Override
  public final long seekHole(long offset) {
    Content content = content();
    return contents.seek(content, within(content, offset), false);
  }

  private static long within(Content content, long offset) {
    if (offset < 0 || offset >= content.size()) {
      throw new VfsException(Reason.NO_SUCH_OFFSET, "the file has no data from there on");
    }
    return offset;
  }
}
