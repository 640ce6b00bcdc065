package io.vaultfs.tree;

import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.DirectoryEntry;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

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
          FolderReader folder = new FolderReader(tree, link.directory());
          try {
            Ino ino = tree.lookup(link);
            if (ino == null) {
              tree.directory(link.directory());
              return Optional.empty();
            }
            Inode inode = folder.inodeOf(link.name(), ino);
            return Optional.of(attributesOf(ino, inode == null ? tree.inode(ino) : inode));
          } catch (VfsException e) {
            throw e.reason() == Reason.IO_ERROR ? folder.damage(link.name(), e.getMessage()) : e;
          }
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
          FolderReader folder = new FolderReader(tree, directory);
          List<DirectoryEntry> entries = new ArrayList<>();
          List<FolderReader.Entry> page = folder.page(after, limit);
          while (true) {
            List<FolderReader.Entry> shown = page;
            tree.expectInodes(
                () -> shown.stream().flatMap(entry -> Stream.ofNullable(entry.ino())).toList());
            page.forEach(entry -> describe(folder, entry).ifPresent(entries::add));
            // An empty answer would end the listing.
            if (page.isEmpty() || !entries.isEmpty()) {
              return entries;
            }
            page = folder.page(page.get(page.size() - 1).name().position(), limit);
          }
        });
  }

  /** Empty for what another host has just deleted. */
  private Optional<DirectoryEntry> describe(FolderReader folder, FolderReader.Entry entry) {
    Ino ino = entry.ino();
    try {
      if (ino != null) {
        return Optional.ofNullable(folder.inodeOf(entry.name(), ino))
            .map(inode -> new DirectoryEntry(entry.name(), attributesOf(ino, inode)));
      }
    } catch (VfsException e) {
      folder.report(entry.name(), e);
    }
    return Optional.of(DirectoryEntry.damaged(entry.name()));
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
