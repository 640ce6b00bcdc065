package io.vaultfs.restore;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Times;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Recorder;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.LiveVfs;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes originals into the live tree, one transaction each. It shares content and copies none. */
final class Copier {
  private final LiveTree live;
  private final Recorder recorder;
  private final Runnable onCopied;

  /** Where each original went, so that names which were hard links become so again. */
  private final Map<Ino, Ino> copies = new HashMap<>();

  private final List<VaultPath> blocked = new ArrayList<>();
  private long changed;

  Copier(LiveTree live, Recorder recorder, Progress progress) {
    this.live = live;
    this.recorder = recorder;
    this.onCopied = progress.counter("restoring");
  }

  /** How many files and folders have been made or changed. */
  long changed() {
    return changed;
  }

  /** What was left out because a folder has a file's name, or a file a folder's. */
  List<VaultPath> blocked() {
    return blocked;
  }

  void copy(Original original, Link link, VaultPath path) {
    onCopied.run();
    live.space().require(LiveVfs.RECORD_BYTES);
    if (!original.inode().isDirectory()) {
      live.update(tree -> putFile(tree, original, link, path));
      return;
    }
    if (live.read(tree -> isOtherThanFolder(tree, link))) {
      blocked.add(path);
      return;
    }
    long before = changed;
    Ino directory = makeDirectory(original.inode(), link);
    fill(original, directory, path, changed > before);
  }

  private static boolean isOtherThanFolder(Tree tree, Link link) {
    Ino ino = tree.lookup(link);
    return ino != null && !tree.inode(ino).isDirectory();
  }

  /** Copies a folder's children, and then its attributes, whose times the children have moved. */
  void fill(Original original, Ino directory, VaultPath path, boolean isNew) {
    original.forEachChild(
        (name, child) -> copy(child, new Link(directory, name), path.resolve(name)));
    if (isNew || original.overwrites()) {
      live.update(tree -> putAttributes(tree, directory, tree.inode(directory), original.inode()));
    }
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

  private void putFile(TreeEditor tree, Original original, Link link, VaultPath path) {
    Inode wanted = original.inode();
    Ino ino = tree.lookup(link);
    Inode present = ino == null ? null : tree.inode(ino);
    if (present != null && present.isDirectory()) {
      blocked.add(path);
    } else if (ino != null && present != null && canOverwrite(ino, present, original)) {
      overwrite(tree, ino, wanted);
      copies.put(original.ino(), ino);
    } else if (!relink(tree, original, link)) {
      Ino made = create(tree, link, wanted);
      setContent(tree, made, wanted);
      copies.put(original.ino(), made);
    }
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
    live.announce(tree, link);
    live.announce(tree, copy);
    changed++;
    return true;
  }

  /** What has the name goes to the deleted files. */
  private Ino create(TreeEditor tree, Link link, Inode model) {
    Ino existing = tree.lookup(link);
    if (existing != null) {
      live.namespace().remove(tree, link, false, false);
      live.announce(tree, existing);
    }
    Inode.Special special = model.special();
    NewFile file = new NewFile(model.type(), model.access(), special.device(), special.target());
    Ino ino = live.namespace().create(tree, link, file);
    live.announce(tree, link);
    changed++;
    return ino;
  }

  /** In place, so that programs which have the file open see it too. */
  private void overwrite(TreeEditor tree, Ino ino, Inode wanted) {
    Inode present = tree.inode(ino);
    if (!holdsSameBytes(present, wanted)) {
      recorder.keep(tree, ino);
      setContent(tree, ino, wanted);
      changed++;
    } else if (putAttributes(tree, ino, present, wanted)) {
      changed++;
    }
  }

  /** Damaged content is a reason to restore, so it must not stand in the way. */
  private boolean holdsSameBytes(Inode present, Inode wanted) {
    try {
      return live.contents().sameBytes(present.content(), wanted.content());
    } catch (VfsException e) {
      return false;
    }
  }

  private void setContent(TreeEditor tree, Ino ino, Inode wanted) {
    Inode inode = tree.inode(ino);
    if (inode.isFile()) {
      inode = inode.written(wanted.content(), tree.now());
      tree.put(ino, inode);
      tree.reporter().saved(tree, ino);
      live.announce(tree, ino);
    }
    putAttributes(tree, ino, inode, wanted);
    recorder.saved(tree, ino);
  }

  private boolean putAttributes(TreeEditor tree, Ino ino, Inode inode, Inode wanted) {
    if (hasAttributes(inode, wanted)) {
      return false;
    }
    Times times = wanted.times().changedAt(tree.now());
    tree.put(ino, inode.withAccess(wanted.access()).withXattrs(wanted.xattrs()).withTimes(times));
    live.announce(tree, ino);
    return true;
  }
}
