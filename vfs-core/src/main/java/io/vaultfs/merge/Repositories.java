package io.vaultfs.merge;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.tree.Child;
import io.vaultfs.tree.FolderValues;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Tree;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the repositories of version control that both sides have changed. The files of one refer to
 * each other, so a mix of two is broken even where no single file is in conflict. For one use.
 */
final class Repositories {
  /** The folders in which a working tree keeps its history. They are called stores here. */
  private static final Set<Name> STORE_NAMES = names(".git", ".hg", ".svn", ".bzr", ".jj");

  /** What is in a store that has no working tree: of git, and of a Subversion server. */
  private static final List<Set<Name>> BARE_STORES =
      List.of(names("HEAD", "objects", "refs"), names("format", "db", "locks"));

  /** Files that a mere look at the status rewrites. */
  private static final Set<Name> INDEX_NAMES = names("index", "dirstate");

  private final Side base;
  private final Side ours;
  private final Side theirs;
  private final ThreeWay comparer;
  private final Map<Side, FolderValues<Optional<Ino>>> stores;
  private boolean theyChangedAny;

  Repositories(Side base, Side ours, Side theirs, ThreeWay comparer) {
    this.base = base;
    this.ours = ours;
    this.theirs = theirs;
    this.comparer = comparer;
    this.stores = Map.of(base, storesOf(base), ours, storesOf(ours), theirs, storesOf(theirs));
  }

  /**
   * A folder that has to come from one side.
   *
   * @param weWorked whether we have changed more than an index; likewise {@code theyWorked}
   */
  record Contested(Ino top, boolean weWorked, boolean theyWorked) {}

  private static Set<Name> names(String... names) {
    return Stream.of(names).map(Name::of).collect(Collectors.toUnmodifiableSet());
  }

  private static FolderValues<Optional<Ino>> storesOf(Side side) {
    return side.outermost(folder -> isStore(side.tree(), folder));
  }

  private static boolean isStore(Tree tree, Child folder) {
    Predicate<Name> has = name -> tree.lookup(new Link(folder.ino(), name)) != null;
    return STORE_NAMES.contains(folder.name())
        || BARE_STORES.stream().anyMatch(parts -> parts.stream().allMatch(has));
  }

  /** Whether the last {@link #contested} saw a change of theirs in any repository. */
  boolean theyChangedAny() {
    return theyChangedAny;
  }

  List<Contested> contested() {
    Map<Ino, Boolean> byThem = changedStores(theirs, Set.of(base, ours));
    theyChangedAny = !byThem.isEmpty();
    Map<Ino, Boolean> byUs = byThem.isEmpty() ? Map.of() : changedStores(ours, Set.of(base));
    return byThem.keySet().stream()
        .filter(byUs::containsKey)
        .map(
            store -> {
              boolean weWorked = requireNonNull(byUs.get(store));
              boolean theyWorked = requireNonNull(byThem.get(store));
              Ino tree = workingTree(store);
              boolean isDeleted = ours.inode(tree) == null || theirs.inode(tree) == null;
              Ino top = isDeleted || (weWorked && theyWorked) ? tree : store;
              return new Contested(top, weWorked, theyWorked);
            })
        .toList();
  }

  /** The stores in which a side is unlike all the others, and whether by more than an index. */
  private Map<Ino, Boolean> changedStores(Side side, Set<Side> others) {
    Map<Ino, Boolean> changed = new TreeMap<>();
    for (Ino ino : side.changed()) {
      for (Side holder : List.of(side, base)) {
        for (Link link : holder.links(ino)) {
          Optional<Ino> store = storeOf(holder, link);
          if (store.isPresent()
              && !changed.getOrDefault(store.get(), false)
              && others.stream().allMatch(other -> differs(ino, link, side, other))) {
            changed.put(store.get(), !INDEX_NAMES.contains(link.name()));
          }
        }
      }
    }
    return changed;
  }

  private Optional<Ino> storeOf(Side side, Link link) {
    return requireNonNull(stores.get(side)).of(side.actual(link.directory())).flatMap(s -> s);
  }

  /** A name that the file has elsewhere, as in a local clone, is no change to this store. */
  private boolean differs(Ino ino, Link link, Side one, Side other) {
    Inode here = ino.equals(one.occupant(link)) ? one.inode(ino) : null;
    Inode there = ino.equals(other.occupant(link)) ? other.inode(ino) : null;
    if (here == null || there == null) {
      return here != null || there != null;
    }
    return !comparer.hasSameContent(here, there);
  }

  /** The store itself if it is bare, or if its working tree is the whole vault. */
  private Ino workingTree(Ino store) {
    Set<Link> links = new HashSet<>();
    Stream.of(base, ours, theirs).forEach(side -> links.addAll(side.links(store)));
    Link link = links.iterator().next();
    return links.size() == 1
            && STORE_NAMES.contains(link.name())
            && !link.directory().equals(Ino.ROOT)
        ? link.directory()
        : store;
  }
}
