package io.vaultfs.tree;

import io.vaultfs.content.Content;
import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.store.Store;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Opens content that belongs to no live inode, and keeps collection from freeing it while it is
 * open.
 */
public final class PastFiles {
  private final Store store;
  private final ContentStore contents;
  private final Set<PastFile> open = ConcurrentHashMap.newKeySet();

  public PastFiles(Store store, ContentStore contents) {
    this.store = store;
    this.contents = contents;
  }

  /**
   * Finds the file and notes it under the store's lock, so that no commit which prunes it can
   * finish between the two.
   */
  public OpenFile open(Ino ino, OpenMode mode, Supplier<Content> finder) {
    if (mode != OpenMode.READ) {
      throw ReadOnlyVfs.refusal();
    }
    return store.read(
        rows -> {
          PastFile file = new PastFile(ino, finder.get());
          open.add(file);
          return file;
        });
  }

  public List<Content> openContent() {
    return open.stream().map(PastFile::content).toList();
  }

  private final class PastFile extends ContentFile {
    private final Content content;

    PastFile(Ino ino, Content content) {
      super(contents, ino);
      this.content = content;
    }

    @Override
    Content content() {
      return content;
    }

    @Override
    String describe() {
      return "stored content";
    }

    @Override
    public void write(long offset, ByteBuffer data) {
      throw ReadOnlyVfs.refusal();
    }

    @Override
    public void append(ByteBuffer data) {
      throw ReadOnlyVfs.refusal();
    }

    @Override
    public void extend(long size) {
      throw ReadOnlyVfs.refusal();
    }

    @Override
    public void punchHole(long offset, long length) {
      throw ReadOnlyVfs.refusal();
    }

    @Override
    public long copyFrom(OpenFile source, long sourceOffset, long offset, long length) {
      throw ReadOnlyVfs.refusal();
    }

    @Override
    public void close() {
      open.remove(this);
    }
  }
}
