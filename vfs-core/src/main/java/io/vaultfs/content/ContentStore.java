package io.vaultfs.content;

import io.vaultfs.chunk.ChunkStore;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.WriteAccount;
import io.vaultfs.support.Cache;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * Reads content and derives new content from it. Deriving arranges things in memory and reads a few
 * nodes at most, so it can run inside a transaction.
 */
public final class ContentStore implements AutoCloseable {
  /** Each writer keeps up to a chunk in memory between commits. The idlest give theirs up. */
  private static final int MAX_STREAMS = 256;

  private final ChunkStore chunks;
  private final int averageChunkBytes;
  private final ExtentNodes nodeStore;
  private final ReadableBytes zeros;
  private final Workers workers;
  private final Cache<Object, WriteStream> streams = Cache.counting(MAX_STREAMS);

  /** With {@code inlineWork}, no work is handed to other threads. */
  public ContentStore(ChunkStore chunks, int averageChunkBytes, boolean inlineWork) {
    this.workers = new Workers(inlineWork);
    this.chunks = chunks;
    this.averageChunkBytes = averageChunkBytes;
    this.nodeStore = new ExtentNodes(chunks);
    this.zeros = new ReadableBytes.Stored(nodeStore, new Extent.Hole(Long.MAX_VALUE));
  }

  public ExtentNodes nodeStore() {
    return nodeStore;
  }

  /** Fills the buffer from the offset, or up to the end. Returns the count. */
  public int read(Content content, long offset, ByteBuffer into) {
    int count = (int) Math.max(0, Math.min(into.remaining(), content.size() - offset));
    if (count > 0) {
      bytesOf(content).read(offset, offset + count, into);
    }
    return count;
  }

  /** The first offset from {@code from} on that holds data, or a hole. The size if none does. */
  public long seek(Content content, long from, boolean data) {
    if (content.dataBytes() == content.size()) {
      return data ? from : content.size();
    }
    return nodeStore.seek(content.stored(), from, data);
  }

  /** May store both, and read where they differ. */
  public boolean sameBytes(Content a, Content b) {
    return a.equals(b)
        || (a.size() == b.size() && ExtentComparison.sameBytes(nodeStore, a.stored(), b.stored()));
  }

  /** The same for work on many files, which one must not stop: damaged content is different. */
  public boolean knownSame(Content a, Content b) {
    try {
      return sameBytes(a, b);
    } catch (VfsException e) {
      VfsException.rethrowIfUnavailable(e);
      return false;
    }
  }

  /** Call before a transaction that writes. Waits while too much is waiting to be stored. */
  public void awaitRoom() {
    workers.awaitRoom();
  }

  /** Bytes that wait to be stored and are counted in no batch. */
  public long backlogBytes() {
    return workers.backlogBytes();
  }

  /**
   * Writes bytes, taking over the array. Writes in a row by the same {@code writer} are chunked as
   * one.
   */
  public Content write(
      WriteAccount account, Object writer, Content content, long offset, byte[] bytes) {
    long end = offset + bytes.length;
    Edits before = editsOf(account, content);
    before.loadAround(offset, end, content.size());
    WriteStream stream = streamFor(writer, content, offset);
    long dataBytes = content.dataBytes() - dataBytes(content, offset, end) + bytes.length;
    Edits edits = stream.append(account, before, bytes);
    PendingContent pending = pending(account, edits, Math.max(content.size(), end), dataBytes);
    stream.produced(pending);
    return pending;
  }

  /**
   * A writer also carries on the stream of one who has just left, so that a file which is opened
   * for each line gets one patch in a commit and not one for each line.
   */
  private WriteStream streamFor(Object writer, Content content, long offset) {
    WriteStream stream = streams.get(writer);
    if (stream == null || !stream.continuesAt(content, offset)) {
      stream = content instanceof PendingContent pending ? pending.maker() : null;
      if (stream == null || !stream.continuesAt(content, offset)) {
        stream =
            new WriteStream(() -> new AppendBuffer(chunks, averageChunkBytes), workers, offset);
      }
      streams.put(writer, stream);
    }
    return stream;
  }

  /**
   * Reads ahead what a write to a range will need, so that its transaction finds that in the cache.
   */
  public void prepareWrite(Content content, long offset, long end) {
    new Edits(bytesOf(content), content.size(), zeros).loadAround(offset, end, content.size());
  }

  /** See {@link ChunkStore#syncPacks}. */
  public void syncPacks() {
    chunks.syncPacks();
  }

  /** Like {@link Content#storeSoon} on each, but wakes a thread only once. */
  public void storeSoon(List<Content> contents) {
    workers.execute(() -> contents.forEach(Content::stored));
  }

  /** Says that the writer is done. */
  public void endWrites(Object writer) {
    streams.remove(writer);
  }

  public Content resize(WriteAccount account, Content content, long size) {
    if (size == 0 || content.dataBytes() == 0) {
      return new Extent.Hole(size);
    }
    if (size == content.size()) {
      return content;
    }
    long dataBytes = content.dataBytes() - dataBytes(content, size, content.size());
    Edits edits = editsOf(account, content);
    edits.loadAround(size, Long.MAX_VALUE, content.size());
    return pending(account, edits.truncated(size), size, dataBytes);
  }

  /** Makes {@code length} bytes at {@code offset} share a range of a stored tree. */
  public Content splice(
      WriteAccount account,
      Content content,
      long offset,
      Extent source,
      long sourceOffset,
      long length) {
    long end = offset + length;
    long dataBytes =
        content.dataBytes()
            - dataBytes(content, offset, end)
            + nodeStore.dataBytes(source, sourceOffset, sourceOffset + length);
    Edits before = editsOf(account, content);
    before.loadAround(offset, end, content.size());
    nodeStore.loadPath(source, sourceOffset, before.nodes());
    nodeStore.loadPath(source, sourceOffset + length - 1, before.nodes());
    Edits edits = before.patched(offset, end, bytesOf(source), sourceOffset);
    account.hold(WriteStream.PATCH_BYTES);
    return pending(account, edits, Math.max(content.size(), end), dataBytes);
  }

  /**
   * The same bytes with each row of small extents chunked afresh. Both callbacks may throw to end
   * it.
   *
   * @param beforeStoring told how much is about to be stored
   */
  public Extent mergeSmallExtents(Extent root, Runnable onExtent, LongConsumer beforeStoring) {
    return new ExtentMerger(nodeStore, chunks, averageChunkBytes, onExtent, beforeStoring)
        .merge(root);
  }

  private long dataBytes(Content content, long from, long to) {
    long end = Math.min(to, content.size());
    return from < end ? bytesOf(content).dataBytes(from, end) : 0;
  }

  private ReadableBytes bytesOf(Content content) {
    return content instanceof PendingContent pending
        ? pending
        : new ReadableBytes.Stored(nodeStore, content.stored());
  }

  private Edits editsOf(WriteAccount account, Content content) {
    return content instanceof PendingContent pending
        ? pending.editsFor(account.commit(), zeros)
        : new Edits(bytesOf(content), content.size(), zeros);
  }

  private PendingContent pending(WriteAccount account, Edits edits, long size, long dataBytes) {
    account.bringsContent();
    return new PendingContent(nodeStore, workers, account.commit(), edits, size, dataBytes);
  }

  @Override
  public void close() {
    workers.close();
  }
}
