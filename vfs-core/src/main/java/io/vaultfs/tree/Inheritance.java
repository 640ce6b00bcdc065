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
final class Inheritance {
  private static final Duration MAX_VACANCY = Duration.ofSeconds(10);
  private static final long MAX_BYTES = 32L << 20;
  private static final int ENTRY_BYTES = 256;

  private final Cache<Address, Estate> vacant =
      Cache.weighing(MAX_BYTES, estate -> ENTRY_BYTES + estate.xattrs.totalBytes());

  /** What the file with a name would leave behind, or null if that is nothing. */
  static @Nullable Estate estateAt(TreeEditor tree, Link link) {
    Ino ino = tree.lookup(link);
    Inode inode = ino == null ? null : tree.inode(ino);
    return inode == null || !inode.isFile() || inode.xattrs().totalBytes() == 0
        ? null
        : new Estate(inode.access(), inode.xattrs(), tree.now());
  }

  /** A name has been given up. */
  void vacated(TreeEditor tree, Link link, @Nullable Estate estate) {
    if (estate != null) {
      vacant.put(Address.of(tree, link), estate);
    }
  }

  /** A vacant name has been filled. */
  void filled(TreeEditor tree, Link link, Ino heir) {
    Address address = Address.of(tree, link);
    Estate estate = vacant.get(address);
    if (estate != null) {
      vacant.remove(address);
      tree.transaction().unlessApplied(() -> vacant.put(address, estate));
      if (!estate.time.plus(MAX_VACANCY).isBefore(tree.now())) {
        handOn(tree, estate, heir);
      }
    }
  }

  /** Gives a file the attributes that it lacks, if its owner could have read them. */
  static void handOn(TreeEditor tree, @Nullable Estate estate, Ino heir) {
    Inode file = tree.inode(heir);
    Caller owner = new Caller(file.access().uid(), Set.of(file.access().gid()));
    if (estate != null
        && file.isFile()
        && (owner.uid() == estate.access.uid() || owner.mayRead(estate.access))) {
      Xattrs joined = file.xattrs().completedFrom(estate.xattrs, "user.");

      tree.put(heir, file.withXattrs(joined));
    }
  }

  record Estate(Access access, Xattrs xattrs, Instant time) {}

  /** A folder that is removed and made again, as by git, continues the old one. */
  private record Address(long folder, Name name) {
    static Address of(Tree tree, Link link) {
      long continued = tree.inode(link.directory()).lineage().id();
      return new Address(continued != 0 ? continued : link.directory().value(), link.name());
    }
  }
}
