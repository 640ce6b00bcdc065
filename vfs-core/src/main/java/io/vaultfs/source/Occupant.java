package io.vaultfs.source;

import io.vaultfs.chunk.Hash;
import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.OpenInodes;
import io.vaultfs.tree.Tree;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a name in the vault held at one moment. It is judged by its bytes, since no time tells of
 * every edit. They are read outside any transaction, so one that replaces it asks {@link #isStill}.
 */
final class Occupant {
  private final ContentStore contents;
  private final OpenInodes open;
  private final Runnable onBlock;
  private final Ino ino;
  private final Inode inode;
  private @Nullable Hash hash;

  private Occupant(Mirror mirror, Runnable onBlock, Ino ino, Inode inode) {
    this.contents = mirror.core().contents();
    this.open = mirror.live().open();
    this.onBlock = onBlock;
    this.ino = ino;
    this.inode = inode;
  }

  /** Null if the name is free. {@code onBlock} may throw to end the reading of a file. */
  static @Nullable Occupant of(Mirror mirror, Link link, Runnable onBlock) {
    Tree tree = mirror.live().present();
    Ino ino = tree.lookup(link);
    Inode inode = ino == null ? null : tree.find(ino);
    return ino == null || inode == null ? null : new Occupant(mirror, onBlock, ino, inode);
  }

  Ino ino() {
    return ino;
  }

  Inode inode() {
    return inode;
  }

  private Hash hash() {
    if (hash == null) {
      hash = DataHash.of(contents, inode.content(), onBlock);
    }
    return hash;
  }

  /** Whether it is what a sync has put there. A folder is, whatever it holds. */
  boolean isAsSynced(ManifestLine line) {
    if (inode.type() != line.type()) {
      return false;
    }
    if (inode.isFile()) {
      return inode.content().size() == line.size() && hash().equals(line.hash());
    }
    // A link or a node cannot be changed, only be replaced.
    return inode.isDirectory() || ino.equals(line.ino());
  }

  /** Whether the source has the same. {@code hasher} is asked only if the sizes are equal. */
  boolean isSameAs(SourceEntry entry, Function<SourceEntry, Hash> hasher) {
    return isKindOf(entry)
        && (!inode.isFile()
            || (inode.content().size() == entry.size() && hash().equals(hasher.apply(entry))));
  }

  /** Whether it differs from an entry in nothing that it would take another inode to change. */
  boolean isKindOf(SourceEntry entry) {
    return inode.type() == entry.file().type()
        && inode.special().equals(new Inode.Special(entry.file().device(), entry.file().target()));
  }

  boolean hasSizeAndTimeOf(ManifestLine line) {
    return inode.content().size() == line.size()
        && inode.times().modified().equals(line.modified());
  }

  boolean isOpenForWriting() {
    return open.hasWriter(ino);
  }

  /** Whether the name still has it, with the same bytes. */
  boolean isStill(Tree tree, Link link) {
    return ino.equals(tree.lookup(link))
        && contents.sameBytes(inode.content(), tree.inode(ino).content());
  }
}
