package io.vaultfs.search.index;

import io.vaultfs.store.Commit;
import io.vaultfs.store.Store;
import io.vaultfs.vault.Vault;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Follows the vault's commits, and keeps the index of words up with them. */
final class WordJob implements Job {
  static final Duration REVIEW_INTERVAL = Duration.ofHours(1);

  private final Store store;
  private final IndexFolder folder;
  private final Follower follower;
  private final Sources sources;
  private final PastItems past;
  private final AtomicLong reviewsWanted = new AtomicLong();
  private volatile long reviewsDone;
  private volatile long reviewedAtNanos = System.nanoTime();
  private volatile long backlog;
  private volatile @Nullable Commit caughtUpAt;

  WordJob(Vault vault, IndexFolder folder, Sources sources, PastItems past) {
    this.store = vault.tree().store();
    this.folder = folder;
    this.sources = sources;
    this.past = past;
    this.follower = new Follower(vault.tree(), vault.history().timeline(), vault.settings());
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
    return follower.unfollowed(catalog);
  }

  @Override
  public boolean isCaughtUp() {
    return store.durable().equals(caughtUpAt) && folder.isSound() && !isReviewDue();
  }

  @Override
  public boolean hasPostponed() {
    return follower.hasPostponed();
  }

  @Override
  public long backlog() {
    return backlog;
  }

  @Override
  public boolean step(Catalog catalog, boolean urgent, BooleanSupplier shouldEnd) {
    caughtUpAt = null;
    Commit followed = follower.follow(catalog, folder::checkWanted);
    boolean worked = follower.examine(catalog, urgent);
    if (!worked && isReviewDue()) {
      review(catalog);
    }
    backlog = catalog.backlog();
    worked = worked || new Feeder(folder, catalog, sources).feed(shouldEnd);
    if (!worked && !follower.hasPostponed()) {
      caughtUpAt = followed;
    }
    return worked;
  }

  /** Adds what the history has and the index lacks, and removes what has been pruned. */
  private void review(Catalog catalog) {
    long asked = reviewsWanted.get();
    Map<Long, List<PastItems.Past>> wanted = past.all(folder::checkWanted);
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
