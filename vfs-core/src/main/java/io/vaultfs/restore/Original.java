package io.vaultfs.restore;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.tree.Child;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Tree;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.StreamSupport;

/** A file or folder from the past, to be put back. */
interface Original {
  /** Its number at the time. Two originals with one number were hard links. */
  Ino ino();

  Inode inode();

  /** {@code onDamage} is run if some cannot be listed. */
  default Iterator<Entry> children(Runnable onDamage) {
    return List.<Entry>of().iterator();
  }

  /** Whether a folder that is there now gets this one's attributes. */
  default boolean overwrites() {
    return true;
  }

  /** A name in a folder. Reading what it leads to fails if that is damaged. */
  record Entry(Name name, Supplier<Original> original) {}

  /**
   * One version of a file, with the number of the live file whose history it is in, if any. It is
   * content only: a file that it is written over keeps its mode, owner and attributes.
   */
  record Single(Ino ino, Inode inode) implements Original {}

  /** Part of the tree of a commit. */
  record InTree(Tree tree, Ino ino, Inode inode) implements Original {
    InTree(Tree tree, Ino ino) {
      this(tree, ino, tree.inode(ino));
    }

    @Override
    public Iterator<Entry> children(Runnable onDamage) {
      AtomicBoolean told = new AtomicBoolean();
      Iterable<Child> children =
          tree.salvaging(
                  (table, key) -> {
                    if (!told.getAndSet(true)) {
                      onDamage.run();
                    }
                  })
              .children(ino);
      return StreamSupport.stream(children.spliterator(), false)
          .map(child -> new Entry(child.name(), () -> new InTree(tree, child.ino())))
          .iterator();
    }
  }
}
