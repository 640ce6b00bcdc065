package io.vaultfs.merge;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.restore.MemoryBudget;
import io.vaultfs.tree.Inode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The tree as a merge would leave it: ours, but for the files that have a {@link Planned} state
 * here.
 */
final class Outcome {
  private static final int PLAN_BYTES = 768;

  private final Side ours;
  private final Map<Ino, Planned> plans = new LinkedHashMap<>();
  private final Map<Ino, VaultPath> folderPaths = new HashMap<>(Map.of(Ino.ROOT, VaultPath.ROOT));
  private final MemoryBudget budget;
  private long lastCopy;

  /** {@code budget} is for the plan itself. */
  Outcome(Side ours, MemoryBudget budget) {
    this.ours = ours;
    this.budget = budget;
  }

  /** What a file is to be, and under which names. It has no inode if it is to go. */
  record Planned(@Nullable Inode inode, Set<Link> links) {
    static Planned on(Side side, Ino ino) {
      return new Planned(side.inode(ino), side.links(ino));
    }
  }

  Map<Ino, Planned> plans() {
    return plans;
  }

  Planned of(Ino ino) {
    Planned planned = plans.get(ino);
    return planned != null ? planned : Planned.on(ours, ino);
  }

  void set(Ino ino, Planned planned) {
    if (plans.put(ino, planned) == null) {
      budget.add(PLAN_BYTES + Inode.extraMemory(planned.inode));
    }
  }

  /** Gives it the names that a side has for it, and keeps what has been merged of the rest. */
  void placeAsOn(Side side, Ino ino) {
    Inode there = side.inode(ino);
    set(
        ino,
        new Planned(
            there == null ? null : Objects.requireNonNullElse(of(ino).inode, there),
            side.links(ino)));
  }

  /** Adds a file that no side has, under a number that none can have. */
  Ino addCopy(Inode inode, Link link) {
    Ino copy = new Ino(--lastCopy);
    set(copy, new Planned(inode, Set.of(link)));
    return copy;
  }

  void addLink(Ino ino, Link link) {
    Set<Link> links = new LinkedHashSet<>(links(ino));
    links.add(link);
    set(ino, new Planned(of(ino).inode, links));
  }

  private Set<Link> links(Ino ino) {
    Planned planned = plans.get(ino);
    return planned != null ? planned.links : ours.links(ino);
  }

  /** The folders above one, nearest first. The list ends at the root, a gap, or a repeat. */
  Set<Ino> above(Ino folder) {
    Set<Ino> above = new LinkedHashSet<>();
    Set<Link> links = links(folder);
    while (!links.isEmpty() && above.add(links.iterator().next().directory())) {
      links = links(links.iterator().next().directory());
    }
    return above;
  }

  /** The tree must be whole, and no planned state may change any more. */
  VaultPath path(Link link) {
    Deque<Ino> unknown = new ArrayDeque<>();
    Ino at = link.directory();
    while (!folderPaths.containsKey(at)) {
      unknown.push(at);
      at = links(at).iterator().next().directory();
    }
    VaultPath path = Objects.requireNonNull(folderPaths.get(at));
    for (Ino folder : unknown) {
      path = path.resolve(links(folder).iterator().next().name());
      folderPaths.put(folder, path);
    }
    return path.resolve(link.name());
  }
}
