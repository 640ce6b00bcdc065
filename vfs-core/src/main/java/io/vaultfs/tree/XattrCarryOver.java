package io.vaultfs.tree;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.support.Cache;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Hands a file's {@code user.} attributes, which are its tags and metadata, to the file that takes
 * over its name. Editors save by replacing the file, and would lose them otherwise. Used within
 * transactions only.
 */
final class XattrCarryOver implements TreeListener {
  private static final Duration MAX_GAP = Duration.ofSeconds(10);
  private static final long MAX_BYTES = 32L << 20;
  private static final int ENTRY_BYTES = 256;

  private final Cache<Address, Carried> vacant =
      Cache.weighing(MAX_BYTES, carried -> ENTRY_BYTES + carried.xattrs.totalBytes());

  @Override
  public void changed(TreeEditor tree, TreeChange change) {
    if (change instanceof TreeChange.Named named) {
      filled(tree, named.link(), named.ino());
    } else if (change instanceof TreeChange.Removing removing) {
      vacated(tree, removing.link(), carriedBy(tree, removing.ino()));
    } else if (change instanceof TreeChange.Moved move) {
      Carried own = carriedBy(tree, move.ino());
      handOn(tree, carriedBy(tree, move.replaced()), move.ino());
      filled(tree, move.to(), move.ino());
      vacated(tree, move.from(), own);
    } else if (change instanceof TreeChange.Exchanged swap) {
      Carried ofFirst = carriedBy(tree, swap.first());
      handOn(tree, carriedBy(tree, swap.second()), swap.first());
      filled(tree, swap.to(), swap.first());
      handOn(tree, ofFirst, swap.second());
    }
  }

  /** What a file would leave behind, or null if that is nothing. */
  private static @Nullable Carried carriedBy(TreeEditor tree, @Nullable Ino ino) {
    Inode inode = ino == null ? null : tree.inode(ino);
    return inode == null || !inode.isFile() || inode.xattrs().totalBytes() == 0
        ? null
        : new Carried(inode.access(), inode.xattrs(), tree.now());
  }

  /** A name has been given up. */
  private void vacated(TreeEditor tree, Link link, @Nullable Carried carried) {
    if (carried != null) {
      vacant.put(Address.of(tree, link), carried);
    }
  }

  /** A vacant name has been filled. */
  private void filled(TreeEditor tree, Link link, Ino heir) {
    Address address = Address.of(tree, link);
    Carried carried = vacant.get(address);
    if (carried != null) {
      vacant.remove(address);
      tree.transaction().unlessApplied(() -> vacant.put(address, carried));
      if (!carried.time.plus(MAX_GAP).isBefore(tree.now())) {
        handOn(tree, carried, heir);
      }
    }
  }

  /** Gives a file the attributes that it lacks, if its owner could have read them. */
  private static void handOn(TreeEditor tree, @Nullable Carried carried, Ino heir) {
    Inode file = tree.inode(heir);
    Caller owner = new Caller(file.access().uid(), Set.of(file.access().gid()));
    if (carried != null
        && file.isFile()
        && (owner.uid() == carried.access.uid() || owner.mayRead(carried.access))) {
      Xattrs joined = file.xattrs().completedFrom(carried.xattrs, "user.");

      tree.put(heir, file.withXattrs(joined));
    }
  }

  private record Carried(Access access, Xattrs xattrs, Instant time) {}

  /** A folder that is removed and made again, as by git, continues the old one. */
  private record Address(long folder, Name name) {
    static Address of(Tree tree, Link link) {
      long continued = tree.inode(link.directory()).historyRef().id();
      return new Address(continued != 0 ? continued : link.directory().value(), link.name());
    }
  }
}
