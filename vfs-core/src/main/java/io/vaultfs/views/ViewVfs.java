package io.vaultfs.views;

import io.vaultfs.content.Content;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Caching;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Capacity;
import io.vaultfs.fs.DirectoryEntry;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.store.FreeSpace;
import io.vaultfs.support.Cache;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.ReadOnlyVfs;
import io.vaultfs.tree.Xattrs;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All that is below {@code .vault}, as a file system of its own. */
final class ViewVfs implements ReadOnlyVfs {
  private static final Logger LOG = LoggerFactory.getLogger(ViewVfs.class);
  private static final int MAX_LISTED_ENTRIES = 200_000;

  private final ViewContext context;
  private final FreeSpace space;
  private final NodeNumbers numbers = new NodeNumbers();

  /** A listing is worked out when it starts, and read from here page by page. */
  private final Cache<Reading, NavigableMap<Long, Map.Entry<Name, Node>>> listings =
      Cache.weighing(MAX_LISTED_ENTRIES, listing -> listing.size() + 16);

  ViewVfs(ViewContext context, FreeSpace space) {
    this.space = space;
    this.context = context;
  }

  Attributes top() {
    return attributesOf(new TopFolder());
  }

  private Attributes attributesOf(Node node) {
    return node.inode(context).attributes(numbers.numberOf(node));
  }

  private Inode inode(Ino ino) {
    return numbers.node(ino).inode(context);
  }

  /** Answers from the past tree that an inode is in, or else from its node. */
  private <T> T answer(Ino ino, BiFunction<Vfs, Ino, T> fromTree, Supplier<T> fromNode) {
    return numbers.node(ino) instanceof PastRoot root
        ? fromTree.apply(context.history.tree(root.commit()), NodeNumbers.inner(ino))
        : fromNode.get();
  }

  private static Attributes beside(Ino sibling, Attributes inner) {
    return inner.withIno(NodeNumbers.outer(sibling, inner.ino()));
  }

  @Override
  public Optional<Attributes> lookup(Link link) {
    Ino directory = link.directory();
    return answer(
        directory,
        (tree, inner) -> tree.lookup(new Link(inner, link.name())).map(a -> beside(directory, a)),
        () -> numbers.node(directory).child(context, link.name()).map(this::attributesOf));
  }

  @Override
  public Attributes attributes(Ino ino) {
    return answer(
        ino,
        (tree, inner) -> beside(ino, tree.attributes(inner)),
        () -> inode(ino).attributes(ino));
  }

  @Override
  public String readLink(Ino ino) {
    String target = answer(ino, Vfs::readLink, () -> inode(ino).target());
    if (ByteText.encode(target).length > NewFile.MAX_TARGET_BYTES) {
      throw new VfsException(Reason.NAME_TOO_LONG, "the file's path is too long for a link");
    }
    return target;
  }

  @Override
  public Ino parent(Ino directory) {
    Node node = numbers.node(directory);
    Ino inner = NodeNumbers.inner(directory);
    if (node instanceof PastRoot root && !inner.equals(Ino.ROOT)) {
      return NodeNumbers.outer(directory, context.history.tree(root.commit()).parent(inner));
    }
    Node parent = node.parent();
    return parent == null ? Ino.ROOT : numbers.numberOf(parent);
  }

  @Override
  public List<DirectoryEntry> list(Ino directory, long after, int limit) {
    return answer(
        directory,
        (tree, inner) ->
            tree.list(inner, after, limit).stream()
                .map(
                    entry ->
                        entry.isDamaged()
                            ? entry
                            : new DirectoryEntry(
                                entry.name(), beside(directory, entry.attributes())))
                .toList(),
        () -> listNode(directory, after, limit));
  }

  private List<DirectoryEntry> listNode(Ino directory, long after, int limit) {
    Reading reading = new Reading(directory, context.caller.get());
    NavigableMap<Long, Map.Entry<Name, Node>> listing = listings.get(reading);
    if (listing == null || after < Name.FIRST_POSITION) {
      listing = new TreeMap<>();
      for (Map.Entry<Name, Node> child : numbers.node(directory).children(context).entrySet()) {
        listing.put(child.getKey().position(), child);
      }
      listings.put(reading, listing);
    }
    return listing.tailMap(after, false).values().stream()
        .flatMap(child -> entryOf(child.getKey(), child.getValue()).stream())
        .limit(limit)
        .toList();
  }

  /** Empty for what has no history to show, or has gone since the listing began. */
  private Optional<DirectoryEntry> entryOf(Name name, Node node) {
    try {
      return Optional.of(new DirectoryEntry(name, attributesOf(node)));
    } catch (VfsException e) {
      if (e.reason() == Reason.IO_ERROR) {
        LOG.warn("Cannot describe {}: {}", name, e.getMessage());
        return Optional.of(DirectoryEntry.damaged(name));
      }
      if (e.reason() != Reason.STALE) {
        throw e;
      }
      return Optional.empty();
    }
  }

  @Override
  public OpenFile open(Ino ino, OpenMode mode) {
    return context.history.pastFiles().open(ino, mode, () -> contentOf(ino));
  }

  private Content contentOf(Ino ino) {
    return numbers.node(ino) instanceof PastRoot root
        ? context.history.tree(root.commit()).content(NodeNumbers.inner(ino))
        : inode(ino).content().stored();
  }

  @Override
  public Optional<byte[]> getXattr(Ino ino, String name) {
    Xattrs.checkName(name);
    return answer(
        ino, (tree, inner) -> tree.getXattr(inner, name), () -> inode(ino).xattrs().get(name));
  }

  @Override
  public List<String> listXattrs(Ino ino) {
    return answer(ino, Vfs::listXattrs, () -> inode(ino).xattrs().names());
  }

  @Override
  public Capacity capacity() {
    return space.capacity(0);
  }

  @Override
  public Caching caching(Ino ino) {
    return NodeNumbers.isInPastTree(ino) ? Caching.BRIEFLY : Caching.NEVER;
  }

  /** Users may see different things in one folder. */
  private record Reading(Ino directory, Caller caller) {}
}
