package io.vaultfs.merge;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Chains;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Tree;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One tree of a merge, in terms that all three share. A file goes by the number that it has in the
 * base, even where an editor has saved it by putting another inode in its place. A new file goes by
 * its own.
 */
final class Side {
  private final Tree tree;
  private final Map<Ino, Ino> actualByShared = new HashMap<>();
  private final Map<Ino, Ino> sharedByActual = new HashMap<>();

  Side(Tree tree) {
    this.tree = tree;
  }

  /** {@code changed} has every inode that may differ from the base. */
  Side(Tree tree, Tree base, Set<Ino> changed) {
    this(tree);
    Set<Ino> fresh = new HashSet<>();
    List<Ino> gone = new ArrayList<>();
    for (Ino ino : changed) {
      if (isAlive(tree, ino) && !isAlive(base, ino)) {
        fresh.add(ino);
      } else if (!isAlive(tree, ino) && isAlive(base, ino)) {
        gone.add(ino);
      }
    }
    for (Ino ino : topDown(base, gone)) {
      Link link = requireNonNull(base.firstLink(ino));
      Ino heir = tree.lookup(new Link(actual(link.directory()), link.name()));
      if (heir != null && fresh.contains(heir) && isAlike(base.inode(ino), tree.inode(heir))) {
        identify(ino, heir);
        fresh.remove(heir);
      }
    }
    gone.removeIf(actualByShared::containsKey);
    followHistories(base, gone, fresh);
  }

  /** A file that was both moved and replaced still has the versions that it had. */
  private void followHistories(Tree base, List<Ino> gone, Set<Ino> fresh) {
    Map<Long, Ino> byVersion = new HashMap<>();
    gone.stream()
        .filter(ino -> base.inode(ino).isFile())
        .forEach(ino -> byVersion.put(base.inode(ino).lineage().id(), ino));
    byVersion.remove(0L);
    for (Ino heir : byVersion.isEmpty() ? Set.<Ino>of() : new TreeSet<>(fresh)) {
      Inode inode = tree.inode(heir);
      Chains.walk(
          tree.rows(),
          inode.isFile() ? inode.lineage().id() : 0,
          version -> {
            Ino original = byVersion.remove(version.id());
            if (original != null) {
              identify(original, heir);
            }
            return original == null;
          });
    }
  }

  static boolean isAlike(Inode one, Inode other) {
    return one.type() == other.type();
  }

  private static boolean isAlive(Tree tree, Ino ino) {
    Inode inode = tree.find(ino);
    return inode != null
        && inode.links() > 0
        && (ino.equals(Ino.ROOT) || tree.firstLink(ino) != null);
  }

  /** Each folder before what is in it. */
  static List<Ino> topDown(Tree tree, Collection<Ino> inodes) {
    Map<Ino, Integer> depths = new HashMap<>();
    inodes.forEach(
        ino -> depths.put(ino, tree.path(ino).map(path -> path.names().size()).orElse(0)));
    return inodes.stream()
        .sorted(
            Comparator.comparing((Ino ino) -> requireNonNull(depths.get(ino)))
                .thenComparing(ino -> ino))
        .toList();
  }

  void identify(Ino shared, Ino actual) {
    actualByShared.put(shared, actual);
    sharedByActual.put(actual, shared);
  }

  Tree tree() {
    return tree;
  }

  Ino actual(Ino shared) {
    return actualByShared.getOrDefault(shared, shared);
  }

  Ino shared(Ino actual) {
    return sharedByActual.getOrDefault(actual, actual);
  }

  /** Null if this side does not have it. */
  @Nullable Inode inode(Ino shared) {
    Ino actual = actual(shared);
    return shared.value() > 0 && shared(actual).equals(shared) && isAlive(tree, actual)
        ? tree.inode(actual)
        : null;
  }

  Set<Link> links(Ino shared) {
    Set<Link> links = new LinkedHashSet<>();
    if (inode(shared) != null) {
      tree.links(actual(shared))
          .forEach(link -> links.add(new Link(shared(link.directory()), link.name())));
    }
    return links;
  }

  @Nullable Ino occupant(Link link) {
    Ino actual =
        inode(link.directory()) == null
            ? null
            : tree.lookup(new Link(actual(link.directory()), link.name()));
    return actual == null ? null : shared(actual);
  }

  List<Ino> children(Ino shared) {
    List<Ino> children = new ArrayList<>();
    if (inode(shared) != null) {
      tree.forEachChild(actual(shared), child -> children.add(shared(child.ino())));
    }
    return children;
  }

  Optional<VaultPath> path(Ino shared) {
    return inode(shared) == null ? Optional.empty() : tree.path(actual(shared));
  }
}
