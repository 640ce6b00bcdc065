package io.vaultfs.merge;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.tree.Inode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The tree as a merge would leave it: ours, but for the files that have a fate here. */
final class Outcome {
  private final Side ours;
  private final Map<Ino, Fate> fates = new LinkedHashMap<>();
  private long lastCopy;

  Outcome(Side ours) {
    this.ours = ours;
  }

  /** What a file is to be, and under which names. It has no inode if it is to go. */
  record Fate(@Nullable Inode inode, Set<Link> links) {
    static Fate on(Side side, Ino ino) {
      return new Fate(side.inode(ino), side.links(ino));
    }
  }

  Map<Ino, Fate> fates() {
    return fates;
  }

  Fate of(Ino ino) {
    Fate fate = fates.get(ino);
    return fate != null ? fate : Fate.on(ours, ino);
  }

  void set(Ino ino, Fate fate) {
    fates.put(ino, fate);
  }

  /** Gives it the names that a side has for it, and keeps what has been merged of the rest. */
  void placeAsOn(Side side, Ino ino) {
    Inode there = side.inode(ino);
    set(
        ino,
        new Fate(
            there == null ? null : Objects.requireNonNullElse(of(ino).inode, there),
            side.links(ino)));
  }

  /** Adds a file that no side has, under a number that none can have. */
  void addCopy(Inode inode, Link link) {
    set(new Ino(--lastCopy), new Fate(inode, Set.of(link)));
  }

  /** The folders above one, nearest first. The list ends at the root, a gap, or a repeat. */
  Set<Ino> above(Ino folder) {
    Set<Ino> above = new LinkedHashSet<>();
    Set<Link> links = of(folder).links;
    while (!links.isEmpty() && above.add(links.iterator().next().directory())) {
      links = of(links.iterator().next().directory()).links;
    }
    return above;
  }

  /** The tree must be whole. */
  VaultPath path(Link link) {
    Deque<Name> names = new ArrayDeque<>();
    for (Link at = link; ; at = of(at.directory()).links.iterator().next()) {
      names.push(at.name());
      if (at.directory().equals(Ino.ROOT)) {
        return new VaultPath(List.copyOf(names));
      }
    }
  }
}
