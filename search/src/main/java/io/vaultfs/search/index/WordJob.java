package io.vaultfs.search.index;

import io.vaultfs.history.BranchRecord;
import io.vaultfs.history.History;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Store;
import io.vaultfs.tree.Branch;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.vault.Vault;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Follows the vault's commits, and keeps the index of words up with them. */
final class WordJob implements Job {
  static final Duration REVIEW_INTERVAL = Duration.ofHours(1);

  private final Store store;
  private final IndexFolder folder;
  private final Vault vault;
  private final Sources sources;

  /** By id. A branch is followed from its first mount or search on. */
  private final Map<Long, Followed> branches = new ConcurrentHashMap<>();

  private volatile List<Followed> caughtUp = List.of();
  private final AtomicLong reviewsWanted = new AtomicLong();
  private volatile long reviewsDone;
  private volatile long reviewedAtNanos = System.nanoTime();
  private volatile long backlog;
  private volatile @Nullable Commit caughtUpAt;

  WordJob(Vault vault, IndexFolder folder, Sources sources) {
    this.vault = vault;
    this.store = vault.tree().store();
    this.folder = folder;
    this.sources = sources;
    follow(vault.history());
  }

  /** What is needed to follow one branch. */
  record Followed(Branch branch, Follower follower, PastItems past) {}

  Followed follow(History history) {
    LiveTree live = history.live();
    return branches.computeIfAbsent(
        live.branch().id(),
        id ->
            new Followed(
                live.branch(),
                new Follower(live, history.timeline(), vault.settings()),
                new PastItems(live, history, vault.settings())));
  }

  /** Takes up the branches that an earlier run followed, and lets go of those that are gone. */
  private void updateBranches(Catalog catalog) {
    Set<Long> existing =
        vault.branches().list().stream().map(BranchRecord::id).collect(Collectors.toSet());
    branches.keySet().removeIf(id -> id != Branch.MAIN.id() && !existing.contains(id));
    for (long id : catalog.branches()) {
      if (existing.contains(id)) {
        follow(vault.branches().open(id));
      } else {
        catalog.forgetBranch(id);
      }
    }
  }

  /** Makes the history part of catching up, once. */
  void wantReview() {
    reviewsWanted.incrementAndGet();
  }

  private boolean isReviewDue() {
    return reviewsDone < reviewsWanted.get()
        || System.nanoTime() - reviewedAtNanos > REVIEW_INTERVAL.toNanos();
  }

  long unfollowed(Catalog catalog) {
    return branches.values().stream()
        .mapToLong(each -> each.follower.unfollowed(catalog.on(each.branch)))
        .sum();
  }

  @Override
  public boolean isCaughtUp() {
    return store.durable().equals(caughtUpAt)
        && branches.values().stream().allMatch(caughtUp::contains)
        && folder.isSound()
        && !isReviewDue();
  }

  @Override
  public boolean hasPostponed() {
    return branches.values().stream().anyMatch(each -> each.follower.hasPostponed());
  }

  @Override
  public long backlog() {
    return backlog;
  }

  @Override
  public boolean step(Catalog catalog, boolean urgent, BooleanSupplier shouldEnd) {
    caughtUpAt = null;
    Commit followed = store.durable();
    updateBranches(catalog);
    List<Followed> all = List.copyOf(branches.values());
    boolean worked = false;
    for (Followed each : all) {
      each.follower.follow(catalog.on(each.branch), folder::checkWanted);
      worked |= each.follower.examine(catalog.on(each.branch), urgent);
    }
    if (!worked && isReviewDue()) {
      review(catalog);
    }
    backlog = catalog.backlog();
    worked = worked || new Feeder(folder, catalog, sources).feed(shouldEnd);
    if (!worked && !hasPostponed()) {
      caughtUp = all;
      caughtUpAt = followed;
    }
    return worked;
  }

  /** Adds what the history has and the index lacks, and removes what has been pruned. */
  private void review(Catalog catalog) {
    long asked = reviewsWanted.get();
    Map<Long, List<PastItems.Past>> wanted = new HashMap<>();
    branches.values().forEach(each -> wanted.putAll(each.past.all(folder::checkWanted)));
    catalog.atomically(
        () -> {
          wanted.values().forEach(same -> catalog.want(same.get(0).item(), new Commit(0)));
          catalog.dropUnheld(wanted.keySet());
        });
    if (catalog.indexed() > 0) {
      // A process checks the index as it starts.
      folder.worker();
    }
    reviewsDone = asked;
    reviewedAtNanos = System.nanoTime();
  }
}
