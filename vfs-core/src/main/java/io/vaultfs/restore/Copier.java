package io.vaultfs.restore;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Times;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.LiveVfs;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes originals into the live tree, one transaction each. It shares content and copies none. */
final class Copier implements Walk.Visitor<Copier.Folder> {
  private final CoreServices core;
  private final LiveTree live;
  private final Runnable onCopied;

  /** Where each original went, so that names which were hard links become so again. */
  private final Map<Ino, Ino> copies = new HashMap<>();

  private final Omissions omissions;
  private long changed;

  Copier(CoreServices core, LiveTree live, Omissions omissions, Progress progress) {
    this.core = core;
    this.live = live;
    this.omissions = omissions;
    this.onCopied = progress.counter("restoring");
  }

  /** A live folder that is being filled, and whether it then gets its original's attributes. */
  record Folder(Ino ino, boolean takesAttributes) {}

  /** How many files and folders have been made or changed. */
  long changed() {
    return changed;
  }

  /** Puts an original under a name in a folder. */
  void copy(Original original, Link link, VaultPath path) {
    onCopied.run();
    Folder made = visit(new Folder(link.directory(), false), link.name(), original, path);
    if (made != null) {
      fill(made, original, path);
    }
  }

  /** Copies a folder's children, and then its attributes, whose times the children have moved. */
  void fill(Folder folder, Original original, VaultPath path) {
    new Walk<>(omissions, this).run(folder, original, path, onCopied);
  }

  @Override
  public @Nullable Folder visit(Folder folder, Name name, Original original, VaultPath path) {
    Link link = new Link(folder.ino, name);
    core.space().require(LiveVfs.RECORD_BYTES + Inode.extraMemory(original.inode()));
    if (!original.inode().isDirectory()) {
      if (!live.write(tree -> putFile(tree, original, link))) {
        omissions.blocked(path);
      }
      return null;
    }
    if (live.read(tree -> isOtherThanFolder(tree, link))) {
      omissions.blocked(path);
      return null;
    }
    long before = changed;
    Ino directory = makeDirectory(original.inode(), link);
    return new Folder(directory, changed > before || original.overwrites());
  }

  @Override
  public void leave(Folder folder, Original original) {
    if (folder.takesAttributes) {
      live.update(
          tree -> putAttributes(tree, folder.ino, tree.inode(folder.ino), original.inode()));
    }
  }

  private static boolean isOtherThanFolder(Tree tree, Link link) {
    Ino ino = tree.lookup(link);
    return ino != null && !tree.inode(ino).isDirectory();
  }

  /** The directory under a name, made like {@code model} if there is none. */
  Ino makeDirectory(Inode model, Link link) {
    return live.write(
        tree -> {
          Ino existing = tree.lookup(link);
          return existing != null && tree.inode(existing).isDirectory()
              ? existing
              : create(tree, link, model);
        });
  }

  /** Returns false if a folder has the name. */
  private boolean putFile(TreeEditor tree, Original original, Link link) {
    Inode wanted = original.inode();
    Ino ino = tree.lookup(link);
    Inode present = ino == null ? null : tree.inode(ino);
    if (present != null && present.isDirectory()) {
      return false;
    }
    if (original instanceof Original.Single && present != null && present.isFile()) {
      wanted = wanted.withAccess(present.access()).withXattrs(present.xattrs());
    }
    // The commit holds the new attributes, and the old ones on their way to the past.
    tree.transaction().hold(Inode.extraMemory(wanted) + 2 * Inode.extraMemory(present));
    if (ino != null && present != null && canOverwrite(ino, present, original)) {
      overwrite(tree, ino, wanted);
      copies.put(original.ino(), ino);
    } else if (!relink(tree, original, link)) {
      Ino made = create(tree, link, wanted);
      setContent(tree, made, wanted);
      copies.put(original.ino(), made);
    }
    return true;
  }

  /**
   * Another file with several names gives this one up instead, so that the others do not change.
   */
  private boolean canOverwrite(Ino ino, Inode present, Original original) {
    Inode wanted = original.inode();
    return present.type() == wanted.type()
        && present.special().equals(wanted.special())
        && (present.links() == 1
            || ino.equals(original.ino())
            || (hasAttributes(present, wanted) && holdsSameBytes(present, wanted)));
  }

  private static boolean hasAttributes(Inode inode, Inode wanted) {
    return inode.access().equals(wanted.access())
        && inode.xattrs().equals(wanted.xattrs())
        && inode.times().modified().equals(wanted.times().modified());
  }

  private boolean relink(TreeEditor tree, Original original, Link link) {
    Ino copy = copies.get(original.ino());
    Inode inode = copy == null ? null : tree.find(copy);
    if (copy == null
        || inode == null
        || inode.links() == 0
        || tree.lookup(link) != null
        || !inode.content().equals(original.inode().content())) {
      return false;
    }
    live.namespace().link(tree, copy, link);
    changed++;
    return true;
  }

  /** What has the name goes to the deleted files. */
  private Ino create(TreeEditor tree, Link link, Inode model) {
    Ino existing = tree.lookup(link);
    if (existing != null) {
      live.namespace().displace(tree, link, existing);
    }
    Inode.Special special = model.special();
    NewFile file = new NewFile(model.type(), model.access(), special.device(), special.target());
    Ino ino = live.namespace().recreate(tree, link, file);
    changed++;
    return ino;
  }

  /** In place, so that programs which have the file open see it too. */
  private void overwrite(TreeEditor tree, Ino ino, Inode wanted) {
    Inode present = tree.inode(ino);
    if (!holdsSameBytes(present, wanted)) {

      setContent(tree, ino, wanted);
      changed++;
    } else if (putAttributes(tree, ino, present, wanted)) {
      changed++;
    }
  }

  /** Damaged content is a reason to restore, so it must not stand in the way. */
  private boolean holdsSameBytes(Inode present, Inode wanted) {
    return core.contents().knownSame(present.content(), wanted.content());
  }

  private void setContent(TreeEditor tree, Ino ino, Inode wanted) {
    if (tree.inode(ino).isFile()) {
      tree.replaceContent(ino, wanted.content());
    }
    putAttributes(tree, ino, tree.inode(ino), wanted);
    tree.save(ino);
  }

  private boolean putAttributes(TreeEditor tree, Ino ino, Inode inode, Inode wanted) {
    if (hasAttributes(inode, wanted)) {
      return false;
    }
    Times times = wanted.times().changedAt(tree.now());
    tree.put(ino, inode.withAccess(wanted.access()).withXattrs(wanted.xattrs()).withTimes(times));
    return true;
  }
}
