package io.vaultfs.history;

import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tree.FolderValues;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Tree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Compares two states of the tree by looking at the inodes that changed between them. */
final class TreeDiff {
  private final Tree before;
  private final Tree after;
  private final ContentStore contents;
  private final FolderValues<VaultPath> foldersBefore;
  private final FolderValues<VaultPath> foldersAfter;
  private final List<Difference> differences = new ArrayList<>();
  private final Map<VaultPath, Inode> removed = new HashMap<>();
  private final Map<VaultPath, Inode> added = new HashMap<>();

  private TreeDiff(Tree before, Tree after, ContentStore contents) {
    this.before = before;
    this.after = after;
    this.contents = contents;
    this.foldersBefore = FolderValues.paths(before);
    this.foldersAfter = FolderValues.paths(after);
  }

  static List<Difference> of(Tree before, Tree after, Set<Ino> changed, ContentStore contents) {
    TreeDiff diff = new TreeDiff(before, after, contents);
    changed.forEach(diff::compare);
    return diff.finish();
  }

  private void compare(Ino ino) {
    Map<Link, VaultPath> was = paths(before.links(ino), foldersBefore);
    Map<Link, VaultPath> is = paths(after.links(ino), foldersAfter);
    Set<Link> kept = new HashSet<>(was.keySet());
    kept.retainAll(is.keySet());
    List<VaultPath> staying = new ArrayList<>();
    for (Link link : kept) {
      was.remove(link);
      staying.add(is.remove(link));
    }
    if (ino.equals(Ino.ROOT)) {
      staying.add(VaultPath.ROOT);
    }
    if (was.size() == 1 && is.size() == 1) {
      VaultPath from = was.values().iterator().next();
      VaultPath to = is.values().iterator().next();
      if (!from.equals(to)) {
        differences.add(new Difference(Difference.Kind.MOVED, to, after.inode(ino).type(), from));
      }
      staying.add(to);
    } else {
      was.values().forEach(path -> removed.put(path, before.inode(ino)));
      is.values().forEach(path -> added.put(path, after.inode(ino)));
    }
    staying.forEach(path -> compare(path, before.inode(ino), after.inode(ino)));
  }

  private static Map<Link, VaultPath> paths(List<Link> links, FolderValues<VaultPath> folders) {
    Map<Link, VaultPath> paths = new HashMap<>();
    for (Link link : links) {
      folders.of(link.directory()).ifPresent(up -> paths.put(link, up.resolve(link.name())));
    }
    return paths;
  }

  private void compare(VaultPath path, Inode was, Inode is) {
    if (!was.special().equals(is.special()) || !contents.knownSame(was.content(), is.content())) {
      differences.add(new Difference(Difference.Kind.MODIFIED, path, is.type(), null));
    } else if (!was.access().equals(is.access())
        || !was.xattrs().equals(is.xattrs())
        || (!is.isDirectory() && !was.times().modified().equals(is.times().modified()))) {
      differences.add(new Difference(Difference.Kind.ATTRIBUTES, path, is.type(), null));
    }
  }

  /**
   * A path that lost one inode and got another of its type, as in an editor's save, was changed.
   */
  private List<Difference> finish() {
    removed.forEach(
        (path, was) -> {
          Inode is = added.get(path);
          if (is != null && is.type() == was.type()) {
            added.remove(path);
            compare(path, was, is);
          } else {
            differences.add(new Difference(Difference.Kind.REMOVED, path, was.type(), null));
          }
        });
    added.forEach(
        (path, is) ->
            differences.add(new Difference(Difference.Kind.ADDED, path, is.type(), null)));
    differences.sort(Comparator.comparing(Difference::path));
    return differences;
  }
}
