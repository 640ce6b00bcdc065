package io.vaultfs.tree;

import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.DirectoryEntry;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Vfs;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The reading half of a {@link Vfs} over a tree. */
abstract class TreeVfs implements Vfs {
  /** Runs a query on one consistent state. */
  abstract <T> T read(Function<Tree, T> query);

  Attributes attributesOf(Ino ino, Inode inode) {
    return inode.attributes(ino);
  }

  @Override
  public Optional<Attributes> lookup(Link link) {
    return read(
        tree -> {
          Ino ino = tree.lookup(link);
          if (ino == null) {
            tree.directory(link.directory());
            return Optional.empty();
          }
          return Optional.of(attributesOf(ino, tree.inode(ino)));
        });
  }

  @Override
  public final Attributes attributes(Ino ino) {
    return read(tree -> attributesOf(ino, tree.inode(ino)));
  }

  @Override
  public final String readLink(Ino ino) {
    return read(tree -> tree.inode(ino)).target();
  }

  @Override
  public final Ino parent(Ino directory) {
    return read(
        tree -> {
          Link link = tree.firstLink(directory);
          return link == null ? directory : link.directory();
        });
  }

  @Override
  public final List<DirectoryEntry> list(Ino directory, long after, int limit) {
    return read(
        tree -> {
          tree.directory(directory);
          List<DirectoryEntry> entries = new ArrayList<>();
          List<Child> children = tree.children(directory, after, limit);
          tree.rows()
              .expect(
                  TreeTables.INODES,
                  () ->
                      children.stream()
                          .map(child -> TreeTables.inodeKey(tree.branch(), child.ino()))
                          .toList());
          for (Child child : children) {
            Attributes attributes = attributesOf(child.ino(), tree.inode(child.ino()));
            entries.add(new DirectoryEntry(child.name(), attributes));
          }
          return entries;
        });
  }

  @Override
  public final Optional<byte[]> getXattr(Ino ino, String name) {
    Xattrs.checkName(name);
    return read(tree -> tree.inode(ino)).xattrs().get(name);
  }

  @Override
  public final List<String> listXattrs(Ino ino) {
    return read(tree -> tree.inode(ino)).xattrs().names();
  }
}
