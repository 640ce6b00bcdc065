package io.vaultfs.merge;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Chains;
import io.vaultfs.tree.Child;
import io.vaultfs.tree.FolderValues;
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
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One tree of a merge, in terms that all three share. A file goes by the number that it has in the
 * base, even where an editor has saved it by putting another inode in its place. A new file goes by
 * its own, and one that has been put {@link PutAsideFinder} by a number that no inode has.
 */
final class Side {
  /** What is added to the number of a file that we have put aside. */
  static final long OUR_ASIDE = 1L << 61;

  static final long THEIR_ASIDE = 1L << 62;

  private final Tree tree;
  private final Map<Ino, Ino> actualByShared = new HashMap<>();
  private final Map<Ino, Ino> sharedByActual = new HashMap<>();
  private final Map<Ino, List<Link>> folderLinks = new HashMap<>();
  private final FolderValues<VaultPath> paths;

  /** The inodes that may differ from the base, by their own numbers. */
  private final Set<Ino> touched = new TreeSet<>();

  Side(Tree tree) {
    this.tree = tree;
    this.paths = FolderValues.paths(tree);
  }

  /**
   * {@code changed} has every inode that may differ from the base, and {@code contested} the same
   * for the other side.
   */
  Side(
      Tree tree,
      Side base,
      Set<Ino> changed,
      PutAsideFinder putAside,
      Set<Ino> contested,
      long asideOffset) {
    this(tree);
    Set<Ino> aside = putAside.find(changed, contested);
    touched.addAll(changed);
    touched.addAll(aside);
    Set<Ino> fresh = new HashSet<>(aside);
    List<Ino> gone = new ArrayList<>(aside);
    aside.forEach(ino -> identify(new Ino(ino.value() + asideOffset), ino));
    for (Ino ino : changed) {
      boolean is = find(ino) != null;
      boolean was = base.find(ino) != null;
      if (is && !was) {
        fresh.add(ino);
      } else if (was && !is) {
        gone.add(ino);
      }
    }
    for (Ino ino : base.topDown(gone)) {
      Link link = requireNonNull(base.tree.firstLink(ino));
      Ino folder = actual(link.directory());
      boolean folderIsAside = !shared(folder).equals(link.directory());
      Ino heir = folderIsAside ? null : tree.lookup(new Link(folder, link.name()));
      if (heir != null && fresh.contains(heir) && isAlike(base.tree.inode(ino), tree.inode(heir))) {
        identify(ino, heir);
        fresh.remove(heir);
      }
    }
    gone.removeIf(actualByShared::containsKey);
    fresh.removeAll(aside);
    followHistories(base.tree, gone, fresh, putAside);
  }

  /** A file that was both moved and replaced still has the versions that it had. */
  private void followHistories(Tree base, List<Ino> gone, Set<Ino> fresh, PutAsideFinder aside) {
    Map<Long, Ino> byVersion = new HashMap<>();
    gone.stream()
        .filter(ino -> base.inode(ino).isFile())
        .forEach(ino -> byVersion.put(base.inode(ino).historyRef().id(), ino));
    byVersion.remove(0L);
    for (Ino heir : byVersion.isEmpty() ? Set.<Ino>of() : new TreeSet<>(fresh)) {
      Inode inode = tree.inode(heir);
      Chains.walk(
          tree.rows(),
          inode.isFile() ? inode.historyRef().id() : 0,
          version -> {
            Ino original = byVersion.remove(version.id());
            if (original != null && !aside.separates(original, heir)) {
              identify(original, heir);
            }
            return original == null;
          });
    }
  }

  static boolean isAlike(Inode one, Inode other) {
    return one.type() == other.type();
  }

  /** Null unless a path leads to it. */
  private @Nullable Inode find(Ino actual) {
    Inode inode = tree.find(actual);
    return inode != null && inode.links() > 0 && depth(actual).isPresent() ? inode : null;
  }

  private Optional<Integer> depth(Ino actual) {
    if (actual.equals(Ino.ROOT)) {
      return Optional.of(0);
    }
    Link link = tree.firstLink(actual);
    return link == null
        ? Optional.empty()
        : paths.of(link.directory()).map(above -> above.depth() + 1);
  }

  /** Each folder before what is in it. */
  List<Ino> topDown(Collection<Ino> shared) {
    Map<Ino, Integer> levels = new HashMap<>();
    shared.forEach(ino -> levels.put(ino, depth(actual(ino)).orElse(0)));
    return shared.stream()
        .sorted(
            Comparator.comparing((Ino ino) -> requireNonNull(levels.get(ino)))
                .thenComparing(ino -> ino))
        .toList();
  }

  /** For each folder, by its own number, the highest one at or above it that passes a test. */
  FolderValues<Optional<Ino>> outermost(Predicate<Child> test) {
    return new FolderValues<>(
        tree,
        Optional.empty(),
        (above, folder) ->
            above.isEmpty() && test.test(folder) ? Optional.of(shared(folder.ino())) : above);
  }

  /** Every file that may differ from the base. */
  Set<Ino> changed() {
    Set<Ino> changed = new LinkedHashSet<>();
    for (Ino actual : touched) {
      changed.add(shared(actual));
      changed.add(actual);
    }
    return changed;
  }

  boolean hasTouched(Ino shared) {
    return touched.contains(shared) || touched.contains(actual(shared));
  }

  /** How many inodes may differ from the base. */
  int touchedCount() {
    return touched.size();
  }

  void identify(Ino shared, Ino actual) {
    Ino earlier = sharedByActual.put(actual, shared);
    if (earlier != null) {
      actualByShared.remove(earlier);
    }
    actualByShared.put(shared, actual);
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
    return shared.value() > 0 && shared(actual).equals(shared) ? find(actual) : null;
  }

  Set<Link> links(Ino shared) {
    Set<Link> links = new LinkedHashSet<>();
    Ino actual = actual(shared);
    if (shared(actual).equals(shared)) {
      actualLinks(actual)
          .forEach(link -> links.add(new Link(shared(link.directory()), link.name())));
    }
    return links;
  }

  /** Those of folders are remembered, since each path leads through them. */
  private List<Link> actualLinks(Ino actual) {
    List<Link> links = folderLinks.get(actual);
    if (links == null) {
      Inode inode = actual.value() > 0 ? find(actual) : null;
      links = inode == null ? List.of() : tree.links(actual);
      if (inode != null && inode.isDirectory()) {
        folderLinks.put(actual, links);
      }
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
    if (inode(shared) == null) {
      return Optional.empty();
    }
    return shared.equals(Ino.ROOT)
        ? Optional.of(VaultPath.ROOT)
        : actualLinks(actual(shared)).stream()
            .findFirst()
            .flatMap(link -> paths.of(link.directory()).map(folder -> folder.resolve(link.name())));
  }
}
