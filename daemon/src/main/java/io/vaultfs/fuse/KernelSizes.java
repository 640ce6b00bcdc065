package io.vaultfs.fuse;

import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.Ino;
import io.vaultfs.support.Cache;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where the kernel may believe that files end. Any thread may use it.
 *
 * <p>A write through a descriptor with {@code O_APPEND} comes with that flag and an offset. For an
 * append, the offset is the size that the kernel has cached, which is out of date after a restore,
 * a write under another name, or one on another host. With {@code RWF_NOAPPEND} it is the program's
 * own. Only the offset tells the two apart. The kernel drops an answer that overlaps another, so
 * each size that it was told since its last write counts.
 */
final class KernelSizes {
  private static final int MAX_CLOSED_FILES = 32_768;
  private static final int MAX_SIZES = 32;

  private final boolean inodePerName;

  /** The files that are open for writing. */
  private final Map<Ino, Beliefs> open = new HashMap<>();

  /** Only files that can change unseen between the look-up and the open. */
  private final Cache<Ino, Beliefs> closed = Cache.counting(MAX_CLOSED_FILES);

  /** {@code inodePerName} says that each name of a hard link is its own inode to the kernel. */
  KernelSizes(boolean inodePerName) {
    this.inodePerName = inodePerName;
  }

  private @Nullable Beliefs find(Ino ino) {
    Beliefs beliefs = open.get(ino);
    return beliefs == null ? closed.get(ino) : beliefs;
  }

  synchronized void told(Attributes file, boolean shared) {
    boolean severalNodes = inodePerName && file.links() > 1;
    Beliefs beliefs = find(file.ino());
    if (beliefs == null && (shared || severalNodes)) {
      beliefs = new Beliefs();
      closed.put(file.ino(), beliefs);
    }
    if (beliefs != null) {
      beliefs.shared |= shared;
      beliefs.severalNodes |= severalNodes;
      beliefs.add(file.size());
    }
  }

  /** The kernel takes the end of a short read for the end of the file. */
  synchronized void readUpTo(Ino ino, long end) {
    Beliefs beliefs = find(ino);
    if (beliefs != null) {
      beliefs.add(end);
    }
  }

  synchronized void opened(Ino ino, long size) {
    Beliefs beliefs = open.get(ino);
    if (beliefs == null) {
      Beliefs known = closed.get(ino);
      closed.remove(ino);
      beliefs = known == null ? new Beliefs() : known;
      open.put(ino, beliefs);
    }
    beliefs.writers++;
    beliefs.add(size);
  }

  synchronized void closed(Ino ino) {
    Beliefs beliefs = open.get(ino);
    if (beliefs != null && --beliefs.writers == 0) {
      open.remove(ino);
      if (beliefs.shared || beliefs.severalNodes) {
        closed.put(ino, beliefs);
      }
    }
  }

  /** The kernel has made the file at least this long, through its inode {@code node}. */
  synchronized void reached(Ino ino, long node, long end) {
    Beliefs beliefs = open.get(ino);
    if (beliefs != null) {
      Set<Long> sizes = beliefs.of(node);
      if (sizes.removeIf(size -> size < end)) {
        sizes.add(end);
      }
    }
  }

  synchronized boolean mayEndAt(Ino ino, long node, long offset) {
    Beliefs beliefs = open.get(ino);
    return beliefs == null || beliefs.of(node).contains(offset);
  }

  private static final class Beliefs {
    /** Oldest first. With several nodes, what one starts from. */
    private final Set<Long> sizes = new LinkedHashSet<>(2);

    private final Map<Long, Set<Long>> byNode = new HashMap<>(0);
    private boolean shared;
    private boolean severalNodes;
    private int writers;

    Set<Long> of(long node) {
      return severalNodes ? byNode.computeIfAbsent(node, any -> new LinkedHashSet<>(sizes)) : sizes;
    }

    void add(long size) {
      addTo(sizes, size);
      byNode.values().forEach(each -> addTo(each, size));
    }

    private static void addTo(Set<Long> sizes, long size) {
      sizes.remove(size);
      sizes.add(size);
      if (sizes.size() > MAX_SIZES) {
        sizes.remove(sizes.iterator().next());
      }
    }
  }
}
