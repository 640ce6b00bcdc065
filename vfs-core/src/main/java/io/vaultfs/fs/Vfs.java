package io.vaultfs.fs;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A file system, addressed by inode number. It is safe for many threads, and each operation is
 * atomic. Failures are {@link VfsException}s.
 *
 * <p>Permissions are stored and reported but not checked: on a mount the kernel checks them, and a
 * program that has the vault open can read its store anyway.
 */
public interface Vfs {
  Optional<Attributes> lookup(Link link);

  Attributes attributes(Ino ino);

  Attributes change(Ino ino, AttributeChange change);

  /** The target of a symbolic link, as {@link ByteText}. */
  String readLink(Ino ino);

  /** The directory above a directory. The root is its own parent. */
  Ino parent(Ino directory);

  /**
   * Lists, without "." and "..", the first {@code limit} entries whose {@link Name#position} is
   * above {@code after}, in that order.
   */
  List<DirectoryEntry> list(Ino directory, long after, int limit);

  Attributes create(Link link, NewFile file);

  Attributes link(Ino ino, Link link);

  void unlink(Link link);

  void removeDirectory(Link link);

  void rename(Link from, Link to, RenameMode mode);

  OpenFile open(Ino ino, OpenMode mode);

  Optional<byte[]> getXattr(Ino ino, String name);

  List<String> listXattrs(Ino ino);

  void setXattr(Ino ino, String name, byte[] value, XattrMode mode);

  void removeXattr(Ino ino, String name);

  /** Returns when every earlier change to the vault would survive a power cut. */
  void sync();

  Capacity capacity();

  Caching caching(Ino ino);

  /** Empty if no other host can use the files, so that the kernel can keep their locks. */
  default Optional<FileLocks> locks() {
    return Optional.empty();
  }

  /**
   * While on, an inode that loses its last name stays until {@link #forget} as well as until its
   * last close. That serves a kernel, which may still open or stat what it has looked up.
   */
  void keepUntilForgotten(boolean on);

  /** Says that the caller no longer refers to the inode. */
  void forget(Ino ino);

  /** Looks up a path from the root, without following symbolic links. */
  default Optional<Attributes> lookup(VaultPath path) {
    Optional<Attributes> found = Optional.of(attributes(Ino.ROOT));
    Set<Ino> passed = new HashSet<>(Set.of(Ino.ROOT));
    for (Name name : path.names()) {
      found =
          found
              .filter(above -> above.type() == FileType.DIRECTORY)
              .flatMap(above -> lookup(new Link(above.ino(), name)));
      if (found.isPresent() && !passed.add(found.get().ino())) {
        throw VfsException.damaged(path + " leads to a folder inside itself; run 'vaultfs fsck'");
      }
    }
    return found;
  }
}
