package io.vaultfs.search.index;

import io.vaultfs.feed.ChangeFeed;
import io.vaultfs.feed.PastFile;
import io.vaultfs.fs.Name;
import io.vaultfs.history.BranchRecord;
import io.vaultfs.store.Commit;
import io.vaultfs.vault.Vault;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Follows the vault's commits, and keeps the index of words up with them. */
final class WordJob implements Job {
  static final Duration REVIEW_INTERVAL = Duration.ofHours(1);

  private final ChangeFeed feed;
  private final IndexFolder folder;
  private final Vault vault;
  private final TextReader texts;

  /** By id. A branch is followed from its first mount or search on. */
  private final Map<Long, Followed> branches = new ConcurrentHashMap<>();

  private volatile List<Followed> caughtUp = List.of();
  private final AtomicLong reviewsWanted = new AtomicLong();
  private volatile long reviewsDone;
  private volatile long reviewedAtNanos = System.nanoTime();
  private volatile long backlog;
  private volatile @Nullable Commit caughtUpAt;

  WordJob(Vault vault, IndexFolder folder, TextReader texts) {
    this.vault = vault;
    this.feed = vault.feed();
    this.folder = folder;
    this.texts = texts;
    follow(feed);
  }

  /** What is needed to follow one branch. */
  record Followed(long branch, CommitFollower follower, PastItems past) {}

  Followed follow(ChangeFeed branch) {
    return branches.computeIfAbsent(
        branch.branchId(),
        id ->
            new Followed(
                id,
                new CommitFollower(branch, vault.settings()),
                new PastItems(branch, vault.settings())));
  }

  /** Takes up the branches that an earlier run followed, and lets go of those that are gone. */
  private void updateBranches(Catalog catalog) {
    Map<Long, Name> existing =
        vault.branches().list().stream()
            .collect(Collectors.toMap(BranchRecord::id, BranchRecord::name));
    branches.keySet().removeIf(id -> id != Catalog.MAIN && !existing.containsKey(id));
    for (long id : catalog.branches()) {
      Name name = existing.get(id);
      if (name == null) {
        catalog.forgetBranch(id);
      } else if (!branches.containsKey(id)) {
        follow(vault.on(name.toString()).feed());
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
    return feed.durable().equals(caughtUpAt)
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
    Commit followed = feed.durable();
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
    worked = worked || new BatchIndexer(folder, catalog, texts).feed(shouldEnd);
    if (!worked && !hasPostponed()) {
      caughtUp = all;
      caughtUpAt = followed;
    }
    return worked;
  }

  /** Adds what the history has and the index lacks, and removes what has been pruned. */
  private void review(Catalog catalog) {
    long asked = reviewsWanted.get();
    Map<Long, List<PastFile>> wanted = new HashMap<>();
    branches.values().forEach(each -> wanted.putAll(each.past.all(folder::checkWanted)));
    catalog.atomically(
        () -> {
          wanted
              .values()
              .forEach(same -> catalog.want(PastItems.itemOf(same.get(0)), new Commit(0)));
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
