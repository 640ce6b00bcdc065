package io.vaultfs.restore;

import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.text.Sizes;
import io.vaultfs.tree.FolderValues;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Tree;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the memory that work will take, while that work is planned, and refuses it as soon as the
 * heap could not hold it. Half of the heap is left to the mount.
 */
public final class MemoryBudget {
  /** An inode's records and those of its history: in the plan, in the batch, and encoded. */
  private static final long INODE_BYTES = 1536;

  /** The same for a name that is made or removed, with its event. */
  private static final long LINK_BYTES = 512;

  /** A name is in the keys of the entry, the parent index and a former entry, and of their past. */
  private static final int NAME_COPIES = 12;

  /** Attributes that are written are held decoded, encoded, and by the backend's driver. */
  private static final int NEW_COPIES = 3;

  /** Those that are replaced also go to a past record and to a former entry. */
  private static final int OLD_COPIES = 5;

  private final long limit = Runtime.getRuntime().maxMemory() / 2;
  private final String wayOut;
  private long bytes;

  /** {@code wayOut} says what else to do. */
  public MemoryBudget(String wayOut) {
    this.wayOut = wayOut;
  }

  /** What the path of each folder takes in an event, in memory and encoded. */
  public static FolderValues<Long> pathBytes(Tree tree) {
    return new FolderValues<>(tree, 0L, (above, folder) -> above + 8 + folder.name().length());
  }

  /** The cost of replacing an inode. Null stands for none. */
  public static long costOf(@Nullable Inode now, @Nullable Inode then) {
    return INODE_BYTES + OLD_COPIES * Inode.extraMemory(now) + NEW_COPIES * Inode.extraMemory(then);
  }

  /** The cost of making or removing a name. */
  public static long costOf(Link link) {
    return LINK_BYTES + (long) NAME_COPIES * link.name().length();
  }

  /** Counts the names that an inode has or gets, for each of which there may be events. */
  public void addNames(Collection<Link> links, FolderValues<Long> pathBytes) {
    links.forEach(link -> add(costOf(link) + 2 * pathBytes.of(link.directory()).orElse(0L)));
  }

  public void add(long more) {
    bytes += more;
    if (bytes > limit) {
      throw new VfsException(
          Reason.OUT_OF_RANGE,
          "this needs more than the "
              + Sizes.format(limit)
              + " of memory that one commit may take, so nothing was changed; "
              + wayOut
              + ", or raise -Xmx in VAULTFS_JAVA_OPTS");
    }
  }

  /** Refuses the work if the disk could not hold it. Records take about half as much there. */
  public void checkDisk(FreeSpace space) {
    space.require(bytes / 2);
  }
}
