package io.vaultfs.content;

import io.vaultfs.chunk.Hash;
import io.vaultfs.store.Commit;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Content that is not a stored tree yet. Once it has been stored it drops its edits and reads from
 * the tree, so later content that is built on it keeps no old bytes in memory.
 */
final class PendingContent implements Content, ReadableBytes {
  private static final int COST_PER_PATCH = 256;

  private final ExtentNodes nodeStore;
  private final Executor workers;
  private final long commit;
  private final long size;
  private final long dataBytes;

  /** {@link Edits} at first, then {@link ReadableBytes.Stored}. */
  private volatile ReadableBytes state;

  /** The stream whose last write made it, until it is stored. */
  private volatile @Nullable WriteStream stream;

  PendingContent(
      ExtentNodes nodeStore,
      Executor workers,
      Commit commit,
      Edits edits,
      long size,
      long dataBytes) {
    this.nodeStore = nodeStore;
    this.workers = workers;
    this.commit = commit.number();
    this.state = edits;
    this.size = size;
    this.dataBytes = dataBytes;
  }

  /** Edits to build on. Within one commit they stay one flat layer; the next starts another. */
  Edits editsFor(Commit next, ReadableBytes zeros) {
    return state instanceof Edits edits && commit == next.number()
        ? edits
        : new Edits(this, size, zeros);
  }

  boolean isStored() {
    return state instanceof Stored;
  }

  void madeBy(WriteStream maker) {
    stream = maker;
  }

  @Nullable WriteStream maker() {
    return stream;
  }

  @Override
  public void loadPathTo(long offset, Map<Hash, List<Extent>> nodes) {
    state.loadPathTo(offset, nodes);
  }

  /** Whether {@code content} is this one, perhaps as read back after a commit. */
  boolean is(Content content) {
    return content == this || (state instanceof Stored stored && stored.root().equals(content));
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public long dataBytes() {
    return dataBytes;
  }

  @Override
  public synchronized Extent stored() {
    if (state instanceof Stored stored) {
      return stored.root();
    }
    if (state instanceof Edits edits) {
      nodeStore.recall(edits.nodes());
    }
    ExtentBuilder tree = new ExtentBuilder(nodeStore);
    state.appendTo(tree, 0, size);
    Extent root = tree.finish();
    state = new Stored(nodeStore, root);
    stream = null;
    return root;
  }

  @Override
  public long storingCost() {
    return state instanceof Edits edits ? (long) edits.patches() * COST_PER_PATCH : 0;
  }

  @Override
  public void storeSoon() {
    if (state instanceof Edits) {
      workers.execute(this::stored);
    }
  }

  @Override
  public void read(long from, long to, ByteBuffer into) {
    state.read(from, to, into);
  }

  @Override
  public long dataBytes(long from, long to) {
    return dataBytes == size ? to - from : state.dataBytes(from, to);
  }

  @Override
  public void appendTo(ExtentBuilder tree, long from, long to) {
    tree.append(stored(), from, to);
  }
}
