package io.vaultfs.tree;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;

/** Creates, removes and moves names by the rules of POSIX. */
public final class Namespace {
  /** The name in the root under which a mount shows history. Nothing can be stored under it. */
  public static final Link RESERVED = new Link(Ino.ROOT, Name.of(".vault"));

  /** How many levels below the root a folder can be made. A file can be one lower. */
  public static final int MAX_DEPTH = 4096;

  private static final int MAX_LINKS = 65_000;

  private final OpenInodes open;

  Namespace(OpenInodes open) {
    this.open = open;
  }

  public Ino create(TreeEditor tree, Link link, NewFile file) {
    if (file.type() == FileType.DIRECTORY && depthOf(tree, link) > MAX_DEPTH) {
      vacant(tree, link);
      throw tooDeep();
    }
    return recreate(tree, link, file);
  }

  /** Creates at any depth, since what the vault has held must be able to come back. */
  public Ino recreate(TreeEditor tree, Link link, NewFile file) {
    if (file.type() == FileType.SYMLINK) {
      checkTarget(file.target());
    }
    Inode directory = vacant(tree, link);
    Access access = file.access();
    if ((directory.access().mode() & Access.SETGID) != 0) {
      int inherited = file.type() == FileType.DIRECTORY ? Access.SETGID : 0;
      access = new Access(access.mode() | inherited, access.uid(), directory.access().gid());
    }
    Inode inode = Inode.of(file, tree.now()).withAccess(access);
    Ino ino = tree.add(inode);
    name(tree, link, ino, inode);
    return ino;
  }

  /** Gives a vacant name to an inode whose count of links includes it already. */
  public static void name(TreeEditor tree, Link link, Ino ino, Inode inode) {
    attach(tree, link, ino, inode);
    tree.emit(new TreeChange.Named(link, ino, inode.type()));
  }

  private static void checkTarget(String target) {
    if (target.isEmpty() || target.indexOf(0) >= 0) {
      throw new VfsException(Reason.INVALID, "a link's target cannot be empty or hold a NUL");
    }
    if (ByteText.encode(target).length > NewFile.MAX_TARGET_BYTES) {
      throw new VfsException(Reason.NAME_TOO_LONG, "a link's target is limited to 4,095 bytes");
    }
  }

  public void link(TreeEditor tree, Ino ino, Link link) {
    vacant(tree, link);
    Inode inode = tree.inode(ino);
    if (inode.isDirectory()) {
      throw new VfsException(Reason.NOT_PERMITTED, "a folder cannot have a second name");
    }
    if (inode.links() == 0) {
      throw new VfsException(Reason.NOT_FOUND, ino + " has been deleted");
    }
    if (inode.links() >= MAX_LINKS) {
      throw new VfsException(Reason.TOO_MANY_LINKS, "a file is limited to 65,000 names");
    }
    tree.put(ino, inode.withLinks(inode.links() + 1).changedAt(tree.now()));
    name(tree, link, ino, inode);
  }

  /** Removes a name. See {@link OpenInodes#retire} for {@code willBeForgotten}. */
  public void remove(TreeEditor tree, Link link, boolean directory, boolean willBeForgotten) {
    Ino ino = existing(tree, link);
    Inode inode = tree.inode(ino);
    checkRemovable(tree, link, ino, inode, directory);
    tree.emit(new TreeChange.Removing(link, ino, inode.type(), false));
    detach(tree, link, ino, inode);
    dropLink(tree, ino, willBeForgotten);
  }

  /** Removes a file that is in a command's way. It goes to the deleted files even if ignored. */
  public void displace(TreeEditor tree, Link link, Ino ino) {
    checkRemovable(tree, link, ino, tree.inode(ino), false);
    tree.emit(new TreeChange.Removing(link, ino, tree.inode(ino).type(), true));
    erase(tree, link, ino);
  }

  /** Removes a name, with nothing below it, and leaves no history of it. */
  public void erase(TreeEditor tree, Link link, Ino ino) {
    Inode inode = tree.inode(ino);
    checkRemovable(tree, link, ino, inode, inode.isDirectory());
    detach(tree, link, ino, inode);
    dropLink(tree, ino, false);
  }

  public void rename(TreeEditor tree, Link from, Link to, RenameMode mode) {
    Ino ino = existing(tree, from);
    if (mode == RenameMode.EXCHANGE) {
      exchange(tree, from, ino, to, existing(tree, to));
      return;
    }
    Ino replaced = tree.lookup(to);
    if (replaced == null || mode == RenameMode.NO_REPLACE) {
      vacant(tree, to);
    } else if (replaced.equals(ino)) {
      return;
    }
    Inode inode = tree.inode(ino);
    checkMovable(tree, from, ino, inode, to);
    if (replaced != null) {
      Inode old = tree.inode(replaced);
      checkRemovable(tree, to, replaced, old, inode.isDirectory());
      detach(tree, to, replaced, old);
    }

    detach(tree, from, ino, inode);
    attach(tree, to, ino, inode);

    tree.put(ino, inode.changedAt(tree.now()));
    tree.emit(new TreeChange.Moved(from, to, ino, inode.type(), replaced));
    if (replaced != null) {
      dropLink(tree, replaced, true);
    }
  }

  private void exchange(TreeEditor tree, Link from, Ino first, Link to, Ino second) {
    if (first.equals(second)) {
      return;
    }
    Inode firstInode = tree.inode(first);
    Inode secondInode = tree.inode(second);
    checkMovable(tree, from, first, firstInode, to);
    checkMovable(tree, to, second, secondInode, from);
    detach(tree, from, first, firstInode);
    detach(tree, to, second, secondInode);
    attach(tree, to, first, firstInode);
    attach(tree, from, second, secondInode);
    tree.put(first, firstInode.changedAt(tree.now()));
    tree.put(second, secondInode.changedAt(tree.now()));
    tree.emit(new TreeChange.Exchanged(from, first, to, second));
  }

  private static Ino existing(Tree tree, Link link) {
    Ino ino = tree.lookup(link);
    if (ino == null) {
      tree.directory(link.directory());
      throw new VfsException(Reason.NOT_FOUND, link.name() + " does not exist");
    }
    return ino;
  }

  /** Checks that a name can be filled, and returns its directory. */
  private static Inode vacant(Tree tree, Link link) {
    Inode directory = tree.directory(link.directory());
    if (directory.links() == 0) {
      throw new VfsException(Reason.NOT_FOUND, "the folder has been deleted");
    }
    if (tree.lookup(link) != null
        || (link.directory().equals(Ino.ROOT) && link.name().equals(RESERVED.name()))) {
      throw new VfsException(Reason.EXISTS, link.name() + " exists");
    }
    return directory;
  }

  private static void checkRemovable(
      Tree tree, Link link, Ino ino, Inode inode, boolean directory) {
    if (inode.isDirectory() != directory) {
      throw directory
          ? new VfsException(Reason.NOT_A_DIRECTORY, link.name() + " is not a folder")
          : new VfsException(Reason.IS_A_DIRECTORY, link.name() + " is a folder");
    }
    if (directory && !tree.children(ino, 0, 1).isEmpty()) {
      throw new VfsException(Reason.NOT_EMPTY, link.name() + " is not empty");
    }
  }

  /** Only the folder's own level counts: finding its deepest one would cost all that is in it. */
  private static void checkMovable(TreeEditor tree, Link from, Ino ino, Inode inode, Link to) {
    if (!inode.isDirectory() || from.directory().equals(to.directory())) {
      return;
    }
    // Where the way up is damaged, nothing shows that the folder would not end up inside itself.
    VaultPath target =
        tree.folderPath(to.directory())
            .orElseThrow(
                () ->
                    VfsException.damaged(
                        to.directory() + " does not lead up to the root; run 'vaultfs fsck'"));
    if (tree.folderPath(ino).filter(target::startsWith).isPresent()) {
      throw new VfsException(Reason.INVALID, "a folder cannot move into itself");
    }
    if (target.depth() + 1 > Math.max(MAX_DEPTH, depthOf(tree, from))) {
      throw tooDeep();
    }
  }

  /** 0 if the folder has no path. */
  private static int depthOf(TreeEditor tree, Link link) {
    return tree.pathOf(link).map(VaultPath::depth).orElse(0);
  }

  private static VfsException tooDeep() {
    return new VfsException(Reason.NAME_TOO_LONG, "folders are limited to 4,096 levels");
  }

  private static void attach(TreeEditor tree, Link link, Ino ino, Inode inode) {
    tree.addEntry(link, ino);
    touch(tree, link.directory(), inode.isDirectory() ? 1 : 0);
  }

  private static void detach(TreeEditor tree, Link link, Ino ino, Inode inode) {
    tree.removeEntry(link, ino);
    touch(tree, link.directory(), inode.isDirectory() ? -1 : 0);
  }

  private static void touch(TreeEditor tree, Ino ino, int addedSubdirectories) {
    Inode directory = tree.inode(ino);
    tree.put(
        ino,
        directory
            .withLinks(directory.links() + addedSubdirectories)
            .withTimes(directory.times().modifiedAt(tree.now())));
  }

  private void dropLink(TreeEditor tree, Ino ino, boolean willBeForgotten) {
    Inode inode = tree.inode(ino);
    if (inode.isDirectory() || inode.links() == 1) {
      open.retire(tree, ino, inode, willBeForgotten);
    } else {
      tree.put(ino, inode.withLinks(inode.links() - 1).changedAt(tree.now()));
    }
  }
}
