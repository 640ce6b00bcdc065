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
 * An open file of the present. The content is in the inode, or on a shared vault at first in the
 * file's {@link Unsent}, so all handles see the same.
 */
final class LiveFile extends ContentFile {
  private static final long AT_END = -1;

  /** Larger writes are applied in parts, so that the bound on unwritten data holds. */
  private static final int MAX_WRITE_BYTES = 4 << 20;

  private final LiveTree live;
  private final boolean writable;
  private final AtomicBoolean closed = new AtomicBoolean();

  /** Where edits go instead of the inode, if the vault is shared. */
  private final @Nullable Unsent unsent;

  // Guarded by the store's write lock, or by the unsent's monitor.
  private volatile long nextOffset;
  private boolean wroteOutOfOrder;
  private volatile boolean edited;

  /** The caller holds the store's lock, so the inode cannot go before it is counted as open. */
  LiveFile(LiveTree live, Ino ino, boolean writable) {
    super(live.contents(), ino);
    this.live = live;
    this.writable = writable;
    WriteBack writeBack = live.writeBack();
    this.unsent = writable && writeBack != null ? writeBack.opened(ino) : null;
    live.open().opened(ino, writable);
  }

  @Override
  Content content() {
    checkOpen();
    return live.read(tree -> live.shown(ino(), tree.inode(ino()))).content();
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
    boolean pending = live.store().uncommittedBytes() > 0 && live.store().failure().isEmpty();
    if (pending) {
      live.store().sync();
    }
    return pending;
  }

  @Override
  String describe() {
    return live.read(tree -> tree.path(ino())).map(VaultPath::toString).orElse("a deleted file");
  }

  private void writePart(long offset, ByteBuffer data) {
    byte[] bytes = new byte[Math.min(data.remaining(), MAX_WRITE_BYTES)];
    live.space().require(bytes.length);
    live.contents().awaitRoom();
    if (offset == AT_END ? !edited : offset != nextOffset) {
      Content present = content();
      long at = offset == AT_END ? present.size() : offset;
      live.contents().prepareWrite(present, at, at + bytes.length);
    }
    data.get(bytes);
    edit(
        bytes.length,
        offset == 0,
        (tab, writer, content) -> {
          long at = offset == AT_END ? content.size() : offset;
          checkRange(at, bytes.length);
          wroteOutOfOrder |= at != nextOffset;
          nextOffset = at + bytes.length;
          return live.contents().write(tab, writer, content, at, bytes);
        });
  }

  @Override
  public void extend(long size) {
    checkRange(size, 0);
    edit(
        0,
        false,
        (tab, writer, content) ->
            size > content.size() ? live.contents().resize(tab, content, size) : content);
  }

  @Override
  public void punchHole(long offset, long length) {
    checkRange(offset, length);
    edit(
        0,
        false,
        (tab, writer, content) -> {
          long size = Math.min(length, content.size() - offset);
          return size <= 0
              ? content
              : live.contents().splice(tab, content, offset, new Extent.Hole(size), 0, size);
        });
  }

  @Override
  public long copyFrom(OpenFile source, long sourceOffset, long offset, long length) {
    if (!(source instanceof ContentFile file) || !sharesChunksWith(file)) {
      throw new VfsException(Reason.CROSS_DEVICE, "the files are in different vaults");
    }
    checkRange(sourceOffset, 0);
    live.space().require(LiveVfs.RECORD_BYTES);
    // Stored ahead, so that the transaction nearly always finds that done.
    file.content().stored();
    long[] copied = {0};
    AtomicReference<@Nullable Extent> original = new AtomicReference<>();
    edit(
        0,
        offset == 0,
        (tab, writer, content) -> {
          Extent root =
              Objects.requireNonNullElseGet(original.get(), () -> file.content().stored());
          original.set(root);
          copied[0] = Math.max(0, Math.min(length, root.size() - sourceOffset));
          checkRange(offset, copied[0]);
          return copied[0] == 0
              ? content
              : live.contents().splice(tab, content, offset, root, sourceOffset, copied[0]);
        });
    return copied[0];
  }

  /** See {@link Unsent#apply} for the first two. */
  @SuppressWarnings("ReferenceEquality") // See Edit.
  private void edit(long editBytes, boolean maySave, Edit edit) {
    if (!writable) {
      throw new VfsException(Reason.BAD_HANDLE, "the file is not open for writing");
    }
    if (unsent != null) {
      checkOpen();
      requireNonNull(live.writeBack()).admit(unsent);
      if (unsent.apply(edit, this, editBytes, maySave)) {
        edited = true;
      }
      return;
    }
    live.update(
        tree -> {
          checkOpen();
          Inode inode = tree.inode(ino());
          Content changed = edit.apply(tree.transaction(), this, inode.content());
          if (changed != inode.content()) {
            edited = true;
            tree.put(ino(), inode.written(changed, tree.now()));
          }
        });
  }

  @Override
  public void flush() {
    if (unsent != null) {
      unsent.send(true);
    }
  }

  /** The transaction that opened it has not been applied. */
  void abandon() {
    live.open().stoppedWriting(ino());
    live.open().closed(ino());
    if (unsent != null) {
      requireNonNull(live.writeBack()).drop(ino(), unsent);
    }
  }

  private void checkOpen() {
    if (closed.get()) {
      throw new VfsException(Reason.BAD_HANDLE, "the file is closed");
    }
  }

  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    try {
      if (writable) {
        stopWriting();
      }
    } finally {
      if (live.open().closed(ino())) {
        live.update(tree -> live.open().reclaim(tree, ino()));
      }
    }
  }

  private void stopWriting() {
    live.contents().endWrites(this);
    if (unsent == null) {
      AtomicBoolean stopped = new AtomicBoolean();
      try {
        prepareSave(1);
        live.update(
            tree -> {
              live.open().stoppedWriting(ino());
              stopped.set(true);
              save(tree);
            });
      } finally {
        if (!stopped.get()) {
          // The content becomes a version when the file is next opened, moved or deleted.
          live.open().stoppedWriting(ino());
        }
      }
      return;
    }
    live.open().stoppedWriting(ino());
    requireNonNull(live.writeBack())
        .closed(
            ino(),
            unsent,
            () -> {
              Inode inode = live.present().find(ino());
              if (inode != null && (edited || inode.lineage().unsaved())) {
                prepareSave(0);
                live.update(this::save);
              }
            });
  }

  private void prepareSave(int writersIfLast) {
    if (live.open().writers(ino()) == writersIfLast) {
      Tree present = live.present();
      live.chronicle().prepareSave(present, present.inode(ino()));
    }
  }

  private void save(TreeEditor tree) {
    if (wroteOutOfOrder) {
      tree.transaction()
          .put(TreeTables.FRAGMENTED, TreeTables.inodeKey(tree.branch(), ino()), true);
    }
    // Emptying a file goes past its handles, and leaves only the flag.
    Inode inode = tree.inode(ino());
    if (edited || (inode.lineage().unsaved() && inode.content().size() == 0)) {
      tree.reporter().saved(tree, ino());
    }
    if (!live.open().hasWriter(ino())) {
      live.chronicle().saved(tree, ino());
    }
  }
}
