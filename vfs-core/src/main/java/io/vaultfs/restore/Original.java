package io.vaultfs.restore;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Tree;
import java.util.function.BiConsumer;

/** A file or folder from the past, to be put back. */
interface Original {
  /** Its number at the time. Two originals with one number were hard links. */
  Ino ino();

  Inode inode();

  default void forEachChild(BiConsumer<Name, Original> action) {}

  /** Whether it takes the place of what is there now, or only fills a vacant name. */
  default boolean overwrites() {
    return true;
  }

  /** One version of a file, with the number of the live file whose history it is in, if any. */
  record Single(Ino ino, Inode inode) implements Original {}

  /** Part of the tree of a commit. */
  record InTree(Tree tree, Ino ino, Inode inode) implements Original {
    InTree(Tree tree, Ino ino) {
      this(tree, ino, tree.inode(ino));
    }

    @Override
    public void forEachChild(BiConsumer<Name, Original> action) {
      tree.forEachChild(ino, child -> action.accept(child.name(), new InTree(tree, child.ino())));
    }
  }
}
