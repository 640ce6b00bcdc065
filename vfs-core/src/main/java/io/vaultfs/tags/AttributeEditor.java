package io.vaultfs.tags;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.Receipts;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.LiveVfs;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.Xattrs;
import java.util.List;
import java.util.function.UnaryOperator;

/** Reads and changes the extended attributes at a path, for commands. */
record AttributeEditor(CoreServices core, LiveTree live) {
  Xattrs read(VaultPath path) {
    return live.read(tree -> tree.inode(find(tree, path)).xattrs());
  }

  /** Changes all paths or none, durably. Returns how many were different before. */
  long change(List<VaultPath> paths, UnaryOperator<Xattrs> change) {
    core.space().require((long) paths.size() * LiveVfs.RECORD_BYTES);
    long changed =
        live.write(
            tree -> {
              Receipts.settle(tree.transaction());
              return paths.stream().filter(path -> change(tree, find(tree, path), change)).count();
            });
    core.store().sync();
    return changed;
  }

  boolean change(TreeEditor tree, Ino ino, UnaryOperator<Xattrs> change) {
    Inode inode = tree.inode(ino);
    Xattrs changed = change.apply(inode.xattrs());
    if (changed.equals(inode.xattrs())) {
      return false;
    }
    tree.put(ino, inode.withXattrs(changed).changedAt(tree.now()));
    return true;
  }

  private static Ino find(Tree tree, VaultPath path) {
    Ino ino = tree.lookup(path);
    if (ino == null) {
      throw new VfsException(Reason.NOT_FOUND, path + " does not exist");
    }
    if (!tree.inode(ino).isFile() && !tree.inode(ino).isDirectory()) {
      throw new VfsException(
          Reason.NOT_PERMITTED,
          path + " is a link or a special file; only files and folders have tags and metadata");
    }
    return ino;
  }
}
