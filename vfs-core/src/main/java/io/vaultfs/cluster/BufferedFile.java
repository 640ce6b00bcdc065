package io.vaultfs.cluster;

import static java.util.Objects.requireNonNull;

import io.vaultfs.content.Content;
import io.vaultfs.content.ContentStore;
import io.vaultfs.content.Extent;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.WriteAccount;
import io.vaultfs.tree.Edit;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TreeEditor;
import java.time.Instant;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * What this host has written to one file of a shared vault and not yet committed.
 *
 * <p>If another host has changed the file meanwhile, the edits are made again on its content, as if
 * the two had one disk. But a file that is written from empty is a save: it replaces the other's
 * whole, which stays as a version.
 */
final class BufferedFile implements WriteAccount {
  /**
   * Numbers the edits of all files, so that a slot's record is below all edits of its next user.
   */
  private static final AtomicLong LAST_EDIT = new AtomicLong();

  private final LiveTree live;
  private final ContentStore contents;
  private final Cluster cluster;
  private final Ino ino;
  private final long lease;
  private final int slot;
  private final Lock sending = new ReentrantLock();

  /** This host's view of the file, or null if that is the committed one. */
  private volatile @Nullable View view;

  /** This host's view as of its last commit. */
  private volatile @Nullable Extent lastSent;

  private volatile long bytes;
  private volatile @Nullable VfsException failure;

  // Guarded by this.
  private final NavigableMap<Long, Edit> edits = new TreeMap<>();
  private @Nullable Content base;
  private boolean isSave;
  private long lastEdit;
  private long lastEditSent;
  private long sends;

  /** No other file of the branch that this host is writing has the slot. */
  BufferedFile(LiveTree live, ContentStore contents, Cluster cluster, Ino ino, int slot) {
    this.live = live;
    this.contents = contents;
    this.cluster = cluster;
    this.ino = ino;
    this.slot = slot;
    this.lease = cluster.lease();
  }

  private record View(Content content, Instant time) {}

  /** What one commit is to bring. A save has no edits. */
  private record Flush(
      View view, Content base, NavigableMap<Long, Edit> edits, long lastEdit, long bytes) {}

  int slot() {
    return slot;
  }

  /** Not once its lease is over or its data has proved impossible to store. */
  boolean isAlive() {
    return failure == null && lease == cluster.lease();
  }

  void checkAlive() {
    cluster.checkLease(lease);
    VfsException cause = failure;
    if (cause != null) {
      throw VfsException.io("what was written since the last fsync is lost", cause);
    }
  }

  /** The memory that it holds until the next send. */
  long bytes() {
    return bytes;
  }

  Inode shownIn(Inode inode) {
    View own = view;
    return own == null ? inode : inode.written(own.content, own.time);
  }

  /** What a collection must keep for this host's view, once all has been sent. */
  Optional<Extent> baseInUse() {
    return view == null ? Optional.empty() : Optional.ofNullable(lastSent);
  }

  boolean hasSent(Content content) {
    return content.equals(lastSent);
  }

  /**
   * Returns whether that has changed the file.
   *
   * @param editBytes the memory that the edit holds
   * @param maySave whether it would begin a save, were the file empty
   */
  @SuppressWarnings("ReferenceEquality") // See Edit.
  synchronized boolean apply(Edit edit, Object writer, long editBytes, boolean maySave) {
    View own = view;
    Content before = own != null ? own.content : live.read(tree -> tree.inode(ino)).content();
    Content after = edit.apply(this, writer, before);
    if (after == before) {
      return false;
    }
    if (own == null) {
      base = before;
      isSave = maySave && before.size() == 0;
    }
    lastEdit = LAST_EDIT.incrementAndGet();
    if (!isSave) {
      edits.put(lastEdit, edit);
      hold(editBytes);
    }
    view = new View(after, cluster.store().now());
    return true;
  }

  @Override
  public synchronized Commit commit() {
    return new Commit(sends);
  }

  @Override
  @SuppressWarnings("NonAtomicVolatileUpdate") // Changed under the monitor only.
  public synchronized void hold(long more) {
    bytes += more;
  }

  /**
   * Commits what has been written so far. Writers go on meanwhile. After a failure that may pass,
   * all is kept.
   *
   * @param endsSave whether a save ends here, so that other hosts' changes show again
   */
  void send(boolean endsSave) {
    sending.lock();
    try {
      checkAlive();
      Flush flush = pack();
      if (flush != null) {
        Extent stored = flush.view.content.stored();
        contents.syncPacks();
        live.updateQuietly(tree -> deliver(tree, flush, stored));
        delivered(flush, stored);
      }
      rest(endsSave);
    } catch (VfsException e) {
      if (!e.mayPass() && failure == null) {
        failure = e;
      }
      throw e;
    } finally {
      sending.unlock();
    }
  }

  private synchronized @Nullable Flush pack() {
    if (lastEdit == lastEditSent) {
      return null;
    }
    sends++;
    return new Flush(
        requireNonNull(view), requireNonNull(base), new TreeMap<>(edits), lastEdit, bytes);
  }

  private void deliver(TreeEditor tree, Flush flush, Extent stored) {
    cluster.checkLease(lease);
    // An attempt that failed may have been committed all the same.
    Key receipt = Key.EMPTY.number(lease).append(tree.branch().key()).number(slot);
    long applied = Objects.requireNonNullElse(tree.transaction().get(Host.SENT, receipt), 0L);
    Inode inode = tree.find(ino);
    if (inode == null || applied >= flush.lastEdit) {
      return;
    }
    Content next = inode.content();
    if (!hasSent(next)) {
      tree.beginWriting(ino);
    }
    if (flush.edits.isEmpty() || (applied < flush.edits.firstKey() && next.equals(flush.base))) {
      next = stored;
    } else {
      Object writer = new Object();
      for (Edit edit : flush.edits.tailMap(applied, false).values()) {
        next = edit.apply(tree.transaction(), writer, next);
      }
      contents.endWrites(writer);
    }
    tree.put(ino, tree.inode(ino).written(next, flush.view.time).changedAt(tree.now()));
    tree.transaction().put(Host.SENT, receipt, flush.lastEdit);
  }

  private synchronized void delivered(Flush flush, Extent stored) {
    lastEditSent = flush.lastEdit;
    edits.headMap(lastEditSent, true).clear();
    hold(-flush.bytes);
    lastSent = stored;
    base = stored;
  }

  private synchronized void rest(boolean endsSave) {
    if (lastEdit == lastEditSent && (endsSave || !isSave)) {
      view = null;
    }
  }
}
