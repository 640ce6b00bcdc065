package io.vaultfs.feed;

import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tree.Child;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.TagIndex;
import io.vaultfs.tree.Tree;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * One state of a branch, without its damaged records. It remembers folders, so it is for one query.
 */
public final class FileTree {
  private final Tree tree;
  private final Locator locator;

  FileTree(Tree tree, Locator locator) {
    this.tree = tree;
    this.locator = locator;
  }

  /** The same tree, whose paths leave out the trash and what the user could not read. */
  public FileTree forUser(Caller caller) {
    return new FileTree(tree, Locator.forUser(tree, caller));
  }

  public static boolean isInTrash(VaultPath path) {
    return Locator.isInTrash(path);
  }

  public @Nullable FileRecord find(Ino ino) {
    Inode inode = tree.find(ino);
    return inode == null ? null : FileRecord.of(inode);
  }

  public @Nullable Ino lookup(VaultPath path) {
    return tree.lookup(path);
  }

  public List<VaultPath> paths(Ino ino) {
    return locator.paths(ino);
  }

  public Stream<Ino> children(Ino folder) {
    return StreamSupport.stream(tree.children(folder).spliterator(), false).map(Child::ino);
  }

  public Set<Ino> withTag(String tag) {
    return TagIndex.inodesWith(tree, tag);
  }

  /** The number of the version that has a file's content, if one does. */
  public @Nullable Long currentVersion(Ino ino) {
    Inode file = tree.find(ino);
    return file == null ? null : PastFile.currentVersion(tree, file);
  }
}
