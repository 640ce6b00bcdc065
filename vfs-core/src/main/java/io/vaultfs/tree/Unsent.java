package io.vaultfs.tree;

import static java.util.Objects.requireNonNull;

import io.vaultfs.cluster.Cluster;
import io.vaultfs.content.Content;
import io.vaultfs.content.Extent;
import io.vaultfs.fs.Ino;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Tab;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
final class Unsent implements Tab {
  private final LiveTree live;
  private final Ino ino;
  private final long lease;
  private final Lock sending = new ReentrantLock();

  /** This host's view of the file, or null if that is the committed one. */
  private volatile @Nullable View view;

  /** The last content that this host has tried to commit. */
  private volatile @Nullable Extent lastSent;

  private volatile long bytes;

  /** The content of an attempt that is not known to have ended. Used while sending only. */
  private @Nullable Extent attempted;

  // Guarded by this.
  private final List<Edit> edits = new ArrayList<>();
  private @Nullable Content base;
  private boolean isSave;
  private long editCount;
  private long sentCount;
  private long sends;

  Unsent(LiveTree live, Ino ino, long lease) {
    this.live = live;
    this.ino = ino;
    this.lease = lease;
  }

  private record View(Content content, Instant time) {}

  long lease() {
    return lease;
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
  Optional<Extent> footing() {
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
    if (!isSave) {
      edits.add(edit);
      hold(editBytes);
    }
    editCount++;
    view = new View(after, live.store().now());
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
   * Commits what has been written so far. Writers go on meanwhile. After a failure all is kept.
   *
   * @param endsSave whether a save ends here, so that other hosts' changes show again
   */
  void send(Cluster cluster, boolean endsSave) {
    sending.lock();
    try {
      Parcel parcel = pack();
      if (parcel != null) {
        Extent stored = parcel.view.content.stored();
        live.contents().prepareCommit();
        live.update(
            tree -> {
              cluster.checkLease(lease);
              deliver(tree, parcel, stored);
            });
      }
      settle(parcel, endsSave);
    } finally {
      sending.unlock();
    }
  }

  /** {@code edits} is null for a save. */
  private record Parcel(
      View view, Content base, @Nullable List<Edit> edits, long editCount, long bytes) {}

  private synchronized @Nullable Parcel pack() {
    if (editCount == sentCount) {
      return null;
    }
    sends++;
    return new Parcel(
        requireNonNull(view),
        requireNonNull(base),
        isSave ? null : List.copyOf(edits),
        editCount,
        bytes);
  }

  private void deliver(TreeEditor tree, Parcel parcel, Extent stored) {
    Inode inode = tree.find(ino);
    if (inode == null) {
      return;
    }
    Content present = inode.content();
    Content next = stored;
    if (!hasSent(present)) {
      live.chronicle().opening(tree, ino);
    }
    // The last attempt may have been committed although it failed.
    boolean undisturbed = present.equals(parcel.base) || present.equals(attempted);
    if (parcel.edits != null && !undisturbed) {
      next = present;
      for (Edit edit : parcel.edits) {
        next = edit.apply(tree.transaction(), parcel, next);
      }
      live.contents().endWrites(parcel);
    } else {
      attempted = stored;
    }
    lastSent = stored;
    tree.put(ino, tree.inode(ino).written(next, parcel.view.time).changedAt(tree.now()));
  }

  private synchronized void settle(@Nullable Parcel sent, boolean endsSave) {
    if (sent != null) {
      attempted = null;
      sentCount = sent.editCount;
      hold(-sent.bytes);
      base = lastSent;
      edits.subList(0, sent.edits == null ? 0 : sent.edits.size()).clear();
    }
    if (editCount == sentCount && (endsSave || !isSave)) {
      view = null;
    }
  }
}
