package io.vaultfs.tree;

import io.vaultfs.content.Content;
import io.vaultfs.content.Extent;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Key;
import io.vaultfs.store.Transaction;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;

/** An open file of the present. The content is in the inode, so all handles see the same. */
final class LiveFile extends ContentFile {
  private static final long AT_END = -1;

  /** Larger writes are applied in parts, so that the bound on unwritten data holds. */
  private static final int MAX_WRITE_BYTES = 4 << 20;

  private final LiveTree live;
  private final boolean writable;
  private final AtomicBoolean closed = new AtomicBoolean();

  // Guarded by the store's write lock.
  private long nextOffset;
  private boolean wroteOutOfOrder;
  private boolean edited;

  /** The caller holds the store's lock, so the inode cannot go before it is counted as open. */
  LiveFile(LiveTree live, Ino ino, boolean writable) {
    super(live.contents(), ino);
    this.live = live;
    this.writable = writable;
    live.open().opened(ino, writable);
  }

  @Override
  Content content() {
    checkOpen();
    return live.read(tree -> tree.inode(ino())).content();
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
    data.get(bytes);
    edit(
        (transaction, content) -> {
          long at = offset == AT_END ? content.size() : offset;
          checkRange(at, bytes.length);
          wroteOutOfOrder |= at != nextOffset;
          nextOffset = at + bytes.length;
          return live.contents().write(transaction, this, content, at, bytes);
        });
  }

  @Override
  public void extend(long size) {
    checkRange(size, 0);
    edit(
        (transaction, content) ->
            size > content.size() ? live.contents().resize(transaction, content, size) : content);
  }

  @Override
  public void punchHole(long offset, long length) {
    checkRange(offset, length);
    edit(
        (transaction, content) -> {
          long size = Math.min(length, content.size() - offset);
          return size <= 0
              ? content
              : live.contents()
                  .splice(transaction, content, offset, new Extent.Hole(size), 0, size);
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
    edit(
        (transaction, content) -> {
          Extent root = file.content().stored();
          copied[0] = Math.max(0, Math.min(length, root.size() - sourceOffset));
          checkRange(offset, copied[0]);
          return copied[0] == 0
              ? content
              : live.contents().splice(transaction, content, offset, root, sourceOffset, copied[0]);
        });
    return copied[0];
  }

  @SuppressWarnings("ReferenceEquality") // An edit hands back its argument to say "no change".
  private void edit(BiFunction<Transaction, Content, Content> edit) {
    if (!writable) {
      throw new VfsException(Reason.BAD_HANDLE, "the file is not open for writing");
    }
    live.update(
        tree -> {
          checkOpen();
          Inode inode = tree.inode(ino());
          Content changed = edit.apply(tree.transaction(), inode.content());
          if (changed != inode.content()) {
            edited = true;
            tree.put(ino(), inode.written(changed, tree.now()));
          }
        });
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
    Tree present = live.present();
    if (live.open().writers(ino()) == 1) {
      live.chronicle().prepareSave(present, present.inode(ino()));
    }
    live.update(
        tree -> {
          live.open().stoppedWriting(ino());
          if (wroteOutOfOrder) {
            Key key = TreeTables.inodeKey(tree.branch(), ino());
            tree.transaction().put(TreeTables.FRAGMENTED, key, true);
          }
          // Emptying a file goes past its handles, and leaves only the flag.
          Inode inode = tree.inode(ino());
          if (edited || (inode.lineage().unsaved() && inode.content().size() == 0)) {
            tree.reporter().saved(tree, ino());
          }
          if (!live.open().hasWriter(ino())) {
            live.chronicle().saved(tree, ino());
          }
        });
  }
}
