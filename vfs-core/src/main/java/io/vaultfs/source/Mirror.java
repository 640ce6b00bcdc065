package io.vaultfs.source;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.TagList;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.Xattrs;
import org.jspecify.annotations.Nullable;

/** The changes that a sync makes to the vault's tree. Each runs within the caller's transaction. */
record Mirror(CoreServices core, LiveTree live, Manifest manifest, VaultPath top) {
  /**
   * {@link ManifestRefresh} has checked every level. This is for a move during the sync, and is
   * bounded as it runs under the lock for each file.
   */
  private static final int LEVELS_CHECKED = 64;

  /** The folder of the source, made with those above it if need be. */
  Ino makeTop(TreeEditor tree) {
    Ino at = Ino.ROOT;
    for (Name name : top.names()) {
      Link link = new Link(at, name);
      Ino found = tree.lookup(link);
      if (found != null && !tree.inode(found).isDirectory()) {
        throw new VfsException(
            Reason.NOT_A_DIRECTORY, name + " in " + top + " is not a folder; move it away");
      }
      at = found != null ? found : create(tree, link, NewFile.directory(tree.inode(at).access()));
    }
    return at;
  }

  /** What has a line's name, unless the user has moved a folder above it. */
  @Nullable Ino find(Tree tree, ManifestLine line) {
    Ino ino = tree.lookup(line.link());
    return ino != null
            && tree.inode(ino).type() == line.type()
            && isInPlace(tree, line.link().directory())
        ? ino
        : null;
  }

  /** Whether a folder, and those above it, are where a sync has put them. */
  boolean isInPlace(Tree tree, Ino folder) {
    Ino topFolder = tree.lookup(top);
    Ino at = folder;
    for (int level = 0; level < LEVELS_CHECKED && !at.equals(topFolder); level++) {
      Link link = tree.firstLink(at);
      ManifestLine line = link == null ? null : manifest.owner(link);
      if (line == null || !line.ino().equals(at)) {
        return false;
      }
      at = line.link().directory();
    }
    return true;
  }

  /**
   * Makes room. A file goes to the deleted files, and a folder with something in it steps aside.
   */
  void clear(TreeEditor tree, Link link) {
    Ino ino = tree.lookup(link);
    if (ino != null && tree.children(ino, 0, 1).isEmpty()) {
      remove(tree, link, ino);
    } else if (ino != null) {
      move(
          tree,
          link,
          new Link(link.directory(), link.name().marked(" (folder " + ino.value() + ")")));
    }
  }

  Ino replace(TreeEditor tree, Link link, NewFile file) {
    clear(tree, link);
    return create(tree, link, file);
  }

  void move(TreeEditor tree, Link from, Link to) {
    live.namespace().rename(tree, from, to, RenameMode.NO_REPLACE);
  }

  private Ino create(TreeEditor tree, Link link, NewFile file) {
    return live.namespace().create(tree, link, file);
  }

  Ino link(TreeEditor tree, Ino ino, Link link) {
    if (!ino.equals(tree.lookup(link))) {
      clear(tree, link);
      live.namespace().link(tree, ino, link);
    }
    return ino;
  }

  /** To the deleted files. A folder must be empty. */
  void remove(TreeEditor tree, Link link, Ino ino) {
    live.namespace().remove(tree, link, tree.inode(ino).isDirectory(), false);
  }

  /** Tags and metadata that were added in the vault stay. */
  void describe(TreeEditor tree, Ino ino, SourceEntry entry, Xattrs before, Xattrs now) {
    Inode inode = tree.inode(ino);
    Inode wanted =
        inode
            .withAccess(entry.file().access())
            .withXattrs(merge(inode.xattrs(), before, now))
            .withTimes(entry.times().changedAt(tree.now()));
    if (inode.historyRef().unsaved()
        || !wanted.access().equals(inode.access())
        || !wanted.xattrs().equals(inode.xattrs())
        || !wanted.times().modified().equals(inode.times().modified())) {
      tree.put(ino, wanted);
      tree.save(ino);
    }
  }

  /** A mode or an owner that was set in the vault stays. */
  void setTimes(TreeEditor tree, Ino ino, SourceEntry entry) {
    Inode inode = tree.inode(ino);
    if (!inode.times().modified().equals(entry.times().modified())) {
      tree.put(ino, inode.withTimes(entry.times().changedAt(tree.now())));
    }
  }

  private static Xattrs merge(Xattrs own, Xattrs before, Xattrs now) {
    if (own.equals(before)) {
      return now;
    }
    Xattrs merged = own;
    for (String name : before.names()) {
      merged = merged.get(name).isPresent() ? merged.without(name) : merged;
    }
    for (String name : now.names()) {
      merged = merged.with(name, now.get(name).orElseThrow(), XattrMode.CREATE_OR_REPLACE);
    }
    TagList tags = TagList.of(now);
    for (String tag : TagList.of(own).tags()) {
      tags = TagList.of(before).has(tag) ? tags : tags.with(tag);
    }
    return tags.storedIn(merged);
  }
}
