package io.vaultfs.tree;

import static java.util.Objects.requireNonNull;

import io.vaultfs.content.Content;
import io.vaultfs.content.Extent;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * An open file of the present. It turns each call into an {@link Edit}. All see the same content.
 */
final class LiveFile extends ContentFile {
  private static final long AT_END = -1;

  /** Larger writes are applied in parts, so that the bound on unwritten data holds. */
  private static final int MAX_WRITE_BYTES = 4 << 20;

  private final LiveTree live;
  private final CoreServices core;
  private final AtomicBoolean closed = new AtomicBoolean();

  /** Null if the file is open for reading only. */
  private final @Nullable WriteHandle handle;

  /** The caller holds the store's lock, so the inode cannot go before it is counted as open. */
  LiveFile(LiveTree live, Ino ino, boolean writable) {
    super(live.core().contents(), ino);
    this.live = live;
    this.core = live.core();
    this.handle = writable ? live.writer().open(ino) : null;
    live.open().opened(ino, writable);
  }

  @Override
  Content content() {
    checkOpen();
    return live.read(tree -> live.writer().shown(ino(), tree.inode(ino()))).content();
  }

  @Override
  public void write(long offset, ByteBuffer data) {
    checkRange(offset, data.remaining());
    long end = offset + data.remaining();
    while (data.hasRemaining()) {
      writePart(end - data.remaining(), data);
    }
  }

  @Override
  public void append(ByteBuffer data) {
    while (data.hasRemaining()) {
      writePart(AT_END, data);
    }
  }

  @Override
  boolean awaitPendingWrites() {
    boolean pending = core.store().uncommittedBytes() > 0 && core.store().failure().isEmpty();
    if (pending) {
      core.store().sync();
    }
    return pending;
  }

  @Override
  String describe() {
    return live.read(tree -> tree.path(ino())).map(VaultPath::toString).orElse("a deleted file");
  }

  private void writePart(long offset, ByteBuffer data) {
    byte[] bytes = new byte[Math.min(data.remaining(), MAX_WRITE_BYTES)];
    core.space().require(bytes.length);
    core.contents().awaitRoom();
    WriteHandle writing = writing();
    if (offset == AT_END ? !writing.edited : !writing.follows(offset)) {
      Content present = content();
      long at = offset == AT_END ? present.size() : offset;
      core.contents().prepareWrite(present, at, at + bytes.length);
    }
    data.get(bytes);
    edit(
        bytes.length,
        offset == 0,
        (account, writer, content) -> {
          long at = offset == AT_END ? content.size() : offset;
          checkRange(at, bytes.length);
          writing.wrote(at, bytes.length);
          return core.contents().write(account, writer, content, at, bytes);
        });
  }

  @Override
  public void extend(long size) {
    checkRange(size, 0);
    edit(
        0,
        false,
        (account, writer, content) ->
            size > content.size() ? core.contents().resize(account, content, size) : content);
  }

  @Override
  public void punchHole(long offset, long length) {
    checkRange(offset, length);
    edit(
        0,
        false,
        (account, writer, content) -> {
          long size = Math.min(length, content.size() - offset);
          return size <= 0
              ? content
              : core.contents().splice(account, content, offset, new Extent.Hole(size), 0, size);
        });
  }

  @Override
  public long copyFrom(OpenFile source, long sourceOffset, long offset, long length) {
    if (!(source instanceof ContentFile file) || !sharesChunksWith(file)) {
      throw new VfsException(Reason.CROSS_DEVICE, "the files are in different vaults");
    }
    checkRange(sourceOffset, 0);
    core.space().require(LiveVfs.RECORD_BYTES);
    // Stored ahead, so that the transaction nearly always finds that done.
    file.content().stored();
    long[] copied = {0};
    AtomicReference<@Nullable Extent> original = new AtomicReference<>();
    edit(
        0,
        offset == 0,
        (account, writer, content) -> {
          Extent root =
              Objects.requireNonNullElseGet(original.get(), () -> file.content().stored());
          original.set(root);
          copied[0] = Math.max(0, Math.min(length, root.size() - sourceOffset));
          checkRange(offset, copied[0]);
          return copied[0] == 0
              ? content
              : core.contents().splice(account, content, offset, root, sourceOffset, copied[0]);
        });
    return copied[0];
  }

  private void edit(long editBytes, boolean maySave, Edit edit) {
    writing().apply(edit, editBytes, maySave);
  }

  private WriteHandle writing() {
    if (handle == null) {
      throw new VfsException(Reason.BAD_HANDLE, "the file is not open for writing");
    }
    checkOpen();
    return handle;
  }

  @Override
  public void flush() {
    if (handle != null) {
      handle.flush();
    }
  }

  /** The transaction that opened it has not been applied. */
  void abandon() {
    requireNonNull(handle).abandon();
    live.open().closed(ino());
  }

  private void checkOpen() {
    if (closed.get()) {
      throw closedFile();
    }
  }

  static VfsException closedFile() {
    return new VfsException(Reason.BAD_HANDLE, "the file is closed");
  }

  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    try {
      if (handle != null) {
        core.contents().endWrites(handle);
        handle.close();
      }
    } finally {
      if (live.open().closed(ino())) {
        live.reclaim(ino());
      }
    }
  }
}
