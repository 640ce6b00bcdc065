package io.vaultfs.cluster;

import io.vaultfs.fs.Ino;
import io.vaultfs.history.Branches;
import io.vaultfs.store.Key;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.OpenInodes;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Deletes the inodes of a shared vault that have no name and that no host has open. The host that
 * takes a last name away cannot know that, so there each deleted file is an orphan at first.
 */
final class OrphanSweeper {
  private static final int ORPHANS_PER_POLL = 100_000;
  private static final int ORPHANS_PER_TRANSACTION = 256;

  /** Orphans that were in use are asked about again after this many rounds, or with new ones. */
  private static final int IDLE_ROUNDS = 6;

  private final Cluster cluster;
  private final Branches branches;
  private Set<Key> lastInUse = Set.of();
  private int idleRounds;

  OrphanSweeper(Cluster cluster, Branches branches) {
    this.cluster = cluster;
    this.branches = branches;
  }

  /** One of the rounds in the background, which one host does for all. */
  void round() {
    List<Key> orphans = list();
    if (!orphans.isEmpty()
        && (!lastInUse.containsAll(orphans) || ++idleRounds >= IDLE_ROUNDS)
        && cluster.isEldest()) {
      idleRounds = 0;
      lastInUse = clear(orphans);
    }
  }

  void clearAll() {
    List<Key> orphans;
    do {
      orphans = list();
    } while (!orphans.isEmpty()
        && clear(orphans).size() < orphans.size()
        && orphans.size() == ORPHANS_PER_POLL);
  }

  private List<Key> list() {
    return OpenInodes.orphans(cluster.store().committed(), ORPHANS_PER_POLL);
  }

  /** Returns those that are in use. */
  private Set<Key> clear(List<Key> orphans) {
    Set<Key> inUse = new HashSet<>(cluster.poll().hold().inodes());
    inUse.retainAll(new HashSet<>(orphans));
    orphans.stream()
        .filter(key -> !inUse.contains(key))
        .collect(Collectors.groupingBy(key -> key.parse().number()))
        .forEach(this::delete);
    return inUse;
  }

  private void delete(long branch, List<Key> keys) {
    if (Branches.isDeleted(cluster.store().committed(), branch)) {
      return;
    }
    LiveTree live = branches.branch(branch).tree();
    for (int from = 0; from < keys.size(); from += ORPHANS_PER_TRANSACTION) {
      List<Ino> some =
          keys.subList(from, Math.min(keys.size(), from + ORPHANS_PER_TRANSACTION)).stream()
              .map(Branch::inoOf)
              .toList();
      live.updateQuietly(
          tree -> {
            tree.expectInodes(() -> some);
            some.forEach(ino -> live.open().reclaim(tree, ino));
          });
    }
  }
}
