package io.vaultfs.tree;

import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Finds the paths under which a user could come upon an inode. It remembers folders, so it is for
 * one query. What it can reach only through a damaged record has no path.
 */
public final class Locator {
  private static final Pattern TRASH = Pattern.compile("\\.Trash(-\\d+)?");
  private static final List<Name> HOME_TRASH =
      List.of(Name.of(".local"), Name.of("share"), Name.of("Trash"));

  private final Tree tree;
  private final Caller caller;
  private final boolean hidesTrash;
  private final FolderValues<Optional<VaultPath>> folders;

  private Locator(Tree tree, Caller caller, boolean hidesTrash) {
    this.tree = tree.salvaging();
    this.caller = caller;
    this.hidesTrash = hidesTrash;
    this.folders =
        new FolderValues<>(
            this.tree,
            browsable(Ino.ROOT, Optional.of(VaultPath.ROOT)),
            (above, child) ->
                browsable(child.ino(), above.map(path -> path.resolve(child.name()))));
  }

  /** Leaves out the trash, and what the user could not read. */
  public static Locator forUser(Tree tree, Caller caller) {
    return new Locator(tree, caller, true);
  }

  public static Locator everywhere(Tree tree) {
    return new Locator(tree, Caller.ROOT, false);
  }

  /** Whether a path is in, or is, a folder in which file managers keep their trash. */
  public static boolean isInTrash(VaultPath path) {
    return path.stepsFrom(VaultPath.ROOT).stream().anyMatch(Locator::isTrash);
  }

  private static boolean isTrash(VaultPath folder) {
    if (folder.isRoot()) {
      return false;
    }
    String text = folder.name().toString();
    return (text.startsWith(".Trash") && TRASH.matcher(text).matches())
        || (folder.depth() >= HOME_TRASH.size()
            && HOME_TRASH.equals(
                List.of(folder.parent().parent().name(), folder.parent().name(), folder.name())));
  }

  public List<VaultPath> paths(Ino ino, Inode inode) {
    List<VaultPath> paths = new ArrayList<>(1);
    if (inode.isDirectory()) {
      folder(ino).ifPresent(paths::add);
    } else if (caller.mayRead(inode.access())) {
      for (Link link : tree.links(ino)) {
        folder(link.directory()).ifPresent(folder -> paths.add(folder.resolve(link.name())));
      }
    }
    return paths;
  }

  /** The same for an inode that may have gone. */
  public List<VaultPath> paths(Ino ino) {
    Inode inode = tree.find(ino);
    return inode == null ? List.of() : paths(ino, inode);
  }

  private Optional<VaultPath> folder(Ino directory) {
    return folders.of(directory).flatMap(path -> path);
  }

  /** The folders above have passed already. */
  private Optional<VaultPath> browsable(Ino directory, Optional<VaultPath> path) {
    Inode inode = tree.find(directory);
    return path.filter(
        found ->
            inode != null && caller.mayBrowse(inode.access()) && !(hidesTrash && isTrash(found)));
  }
}
