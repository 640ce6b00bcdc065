package io.vaultfs.merge;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tree.Child;
import io.vaultfs.tree.FolderValues;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.Tree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * Finds what one side has put aside, or brought back: into the trash, under a backup's name, or to
 * make way for a new file of its name. To the tree that is a move, but the user has deleted or
 * replaced the file, and the other side's changes must not follow it there.
 */
final class PutAsideFinder {
  private static final Pattern BACKUP =
      Pattern.compile(
          "(?is).*(~|\\.(bak|bck|bkp|backup|old|orig|save|sav)([-._]?\\d+)*|___jb_old___)");

  private final Tree base;
  private final Tree tree;
  private final FolderValues<Trash> trashInBase;
  private final FolderValues<Trash> trashInTree;
  private boolean sawWholeTrees;

  PutAsideFinder(Tree base, Tree tree) {
    this.base = base;
    this.tree = tree;
    this.trashInBase = new FolderValues<>(base, Trash.OUTSIDE, Trash::below);
    this.trashInTree = new FolderValues<>(tree, Trash.OUTSIDE, Trash::below);
  }

  /** Whether a path is in the trash, and as many of its last names as it takes to tell below. */
  private record Trash(boolean isIn, List<Name> lastNames) {
    static final Trash OUTSIDE = new Trash(false, List.of());

    Trash below(Child child) {
      List<Name> names = new ArrayList<>(lastNames);
      names.add(child.name());
      return new Trash(
          isIn || Locator.isInTrash(new VaultPath(names)),
          List.copyOf(names.subList(Math.max(0, names.size() - 2), names.size())));
    }
  }

  /**
   * Those of them that matter. While the other side has left a file alone, a move is just a move.
   *
   * @param changed every inode that this side may have changed
   * @param contested every inode that the other side may have changed
   */
  Set<Ino> find(Set<Ino> changed, Set<Ino> contested) {
    Set<Ino> found = new TreeSet<>();
    Set<Ino> walked = new HashSet<>();
    for (Ino ino : changed) {
      List<Link> was = base.links(ino);
      List<Link> is = was.isEmpty() ? was : tree.links(ino);
      if (is.isEmpty() || is.equals(was)) {
        continue;
      }
      if (crossesTrash(ino)) {
        sawWholeTrees = true;
        List<Ino> all = withAllBelow(tree, ino, walked);
        if (all.stream().anyMatch(contested::contains) || displaces(is, contested)) {
          all.stream().filter(this::crossesTrash).forEach(found::add);
        }
      } else if (was.size() == 1 && is.size() == 1 && isBackup(ino, was.get(0), is.get(0))) {
        List<Ino> all = withAllBelow(base, ino, new HashSet<>());
        sawWholeTrees |= all.size() > 1;
        if (all.stream().anyMatch(contested::contains) || displaces(is, contested)) {
          Set<Ino> stillThere = new HashSet<>(withAllBelow(tree, ino, new HashSet<>()));
          all.stream().filter(stillThere::contains).forEach(found::add);
        }
      }
    }
    return found;
  }

  /** Whether {@link #find} saw a move whose meaning depends on files that it did not change. */
  boolean sawWholeTrees() {
    return sawWholeTrees;
  }

  /** Whether a file of the base and its later save are on two sides of the trash or a backup. */
  boolean separates(Ino original, Ino heir) {
    List<Link> was = base.links(original);
    List<Link> is = tree.links(heir);
    return isInTrash(original, was, trashInBase) != isInTrash(heir, is, trashInTree)
        || isBackupName(was.get(0).name()) != isBackupName(is.get(0).name());
  }

  /** Whether it has a name that a contested file had. An earlier merge can leave it so. */
  private boolean displaces(List<Link> links, Set<Ino> contested) {
    return links.stream().map(base::lookup).anyMatch(ino -> ino != null && contested.contains(ino));
  }

  private boolean crossesTrash(Ino ino) {
    List<Link> was = base.links(ino);
    return !was.isEmpty()
        && isInTrash(ino, was, trashInBase) != isInTrash(ino, tree.links(ino), trashInTree);
  }

  /** Whether each of these names is a backup's, or is in the trash. */
  boolean isPutAway(Ino ino, List<Link> links) {
    return links.stream()
        .allMatch(link -> isBackupName(link.name()) || isInTrash(ino, List.of(link), trashInTree));
  }

  /** Whether one of a file's names has gone into the trash, or come out of it. */
  boolean crossesTrash(Ino ino, Link was, Link is) {
    return isInTrash(ino, List.of(was), trashInBase) != isInTrash(ino, List.of(is), trashInTree);
  }

  private static boolean isInTrash(Ino ino, List<Link> links, FolderValues<Trash> folders) {
    return links.stream()
        .allMatch(
            link ->
                folders
                    .of(link.directory())
                    .map(above -> above.below(new Child(link.name(), ino)).isIn)
                    .orElse(false));
  }

  private static List<Ino> withAllBelow(Tree tree, Ino top, Set<Ino> walked) {
    List<Ino> all = new ArrayList<>(List.of(top));
    for (int i = 0; i < all.size(); i++) {
      if (walked.add(all.get(i))) {
        tree.forEachChild(all.get(i), child -> all.add(child.ino()));
      }
    }
    return all;
  }

  /** Editors name their backups in many ways, so any file whose name a new one has taken counts. */
  boolean isBackup(Ino ino, Link was, Link is) {
    Inode inode = tree.inode(ino);
    Ino heir = tree.lookup(was);
    return isBackupName(was.name()) != isBackupName(is.name())
        || (heir != null
            && base.firstLink(heir) == null
            && Side.isAlike(inode, tree.inode(heir))
            && (!inode.isDirectory() || sharesName(heir, ino)));
  }

  /** A new folder with other files in it is no copy: the old one was filed away. */
  private boolean sharesName(Ino heir, Ino folder) {
    List<Name> names = new ArrayList<>();
    tree.forEachChild(heir, child -> names.add(child.name()));
    return names.stream().anyMatch(name -> tree.lookup(new Link(folder, name)) != null);
  }

  private static boolean isBackupName(Name name) {
    return BACKUP.matcher(name.toString()).matches();
  }
}
