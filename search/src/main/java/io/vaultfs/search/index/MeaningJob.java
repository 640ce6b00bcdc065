package io.vaultfs.search.index;

import io.vaultfs.feed.ChangeFeed;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.search.worker.MeaningCalls;
import io.vaultfs.search.worker.Reply;
import io.vaultfs.search.worker.Worker;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.vault.Vault;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Keeps the vectors up with the live files, while {@code search.semantic} is on. */
final class MeaningJob implements Job {
  private static final int MAX_CHANGES = 2000;
  private static final int MAX_ATTEMPTS = 3;

  /** Each commit makes a graph of its own, and merging those is costly. */
  private static final Duration MAX_TIME = Duration.ofSeconds(10);

  private static final Duration REPLY_LIMIT = Duration.ofMinutes(20);

  private final Settings settings;
  private final ChangeFeed feed;
  private final IndexFolder folder;
  private final TextReader texts;
  private final LongSupplier generation;
  private volatile long caughtUpAt = -1;
  private volatile long backlog;

  /** The process that has a model, and which. Guarded by this. */
  private @Nullable Worker prepared;

  private String preparedModel = "";

  /** {@code generation} changes whenever the catalog or the settings may have. */
  MeaningJob(Vault vault, IndexFolder folder, TextReader texts, LongSupplier generation) {
    this.settings = vault.settings();
    this.feed = vault.feed();
    this.folder = folder;
    this.texts = texts;
    this.generation = generation;
  }

  boolean isOn() {
    return settings.get(Setting.SEARCH_SEMANTIC);
  }

  @Override
  public boolean isCaughtUp() {
    return isOn()
        ? caughtUpAt == generation.getAsLong() && folder.isSound()
        : folder.vectorFolders().isEmpty();
  }

  @Override
  public long backlog() {
    return backlog;
  }

  /** The running process, with the model loaded and vectors that are as the ledger says. */
  synchronized MeaningCalls calls(Catalog catalog) {
    String model = settings.get(Setting.SEARCH_MODEL);
    if (prepared != null && !model.equals(preparedModel)) {
      prepared.kill();
    }
    Worker worker = folder.worker();
    MeaningCalls calls = new MeaningCalls(worker);
    if (!worker.equals(prepared)) {
      VectorLedger ledger = new VectorLedger(catalog);
      MeaningCalls.Loaded loaded = calls.load(model, ledger.stamp()).await(REPLY_LIMIT).orThrow();
      if (!loaded.problem().isEmpty()) {
        throw new VfsException(Reason.INVALID, loaded.problem());
      }
      if (!loaded.current()) {
        ledger.begin();
        caughtUpAt = -1;
      }
      catalog.note("model", loaded.model());
      prepared = worker;
      preparedModel = model;
    }
    return calls;
  }

  @Override
  public boolean step(Catalog catalog, boolean urgent, BooleanSupplier shouldEnd) {
    VectorLedger ledger = new VectorLedger(catalog);
    long startedAt = generation.getAsLong();
    if (!isOn()) {
      turnOff(ledger);
      return false;
    }
    boolean settled =
        ledger.exists()
            && ledger.backlog() == 0
            && catalog.fact("setting").equals(Optional.of(settings.get(Setting.SEARCH_MODEL)));
    if (urgent || !settled) {
      MeaningCalls calls = calls(catalog);
      catalog.note("setting", settings.get(Setting.SEARCH_MODEL));
      long before = ledger.backlog();
      List<VectorLedger.Change> changes = ledger.changes(MAX_CHANGES);
      backlog = ledger.backlog();
      if (backlog < before) {
        return true;
      }
      if (!changes.isEmpty()) {
        apply(calls, ledger, changes, shouldEnd);
        return true;
      }
    }
    caughtUpAt = startedAt;
    return false;
  }

  /** The cache stays, for when it is turned on again. */
  private synchronized void turnOff(VectorLedger ledger) {
    Optional.ofNullable(prepared).ifPresent(Worker::kill);
    prepared = null;
    backlog = 0;
    ledger.end();
    folder.deleteVectors();
  }

  private void apply(
      MeaningCalls calls,
      VectorLedger ledger,
      List<VectorLedger.Change> changes,
      BooleanSupplier shouldEnd) {
    long deadline = System.nanoTime() + MAX_TIME.toNanos();
    int done = 0;
    long embedded = 0;
    do {
      VectorLedger.Change change = changes.get(done++);
      Item item = change.item();
      Reply<Long> reply =
          calls
              .embed(
                  change.document(),
                  item == null ? 0 : Item.contentNumber(item.content()),
                  sourceOf(ledger, change))
              .await(REPLY_LIMIT);
      if (reply instanceof Reply.Loss<Long> loss && loss.cause() != Reply.Cause.KILLED) {
        ledger.failed(change);
      }
      embedded += reply.orThrow();
      folder.keepWorker();
    } while (done < changes.size()
        && System.nanoTime() - deadline < 0
        && !shouldEnd.getAsBoolean());
    // The commit that is reflected, then a count of the batches within it.
    long stamp = Math.max(ledger.stamp() + 1, feed.durable().number() << 20);
    long passages =
        calls.commit(stamp, settings.get(Setting.SEARCH_CACHE_SIZE)).await(REPLY_LIMIT).orThrow();
    ledger.finished(changes.subList(0, done), stamp, passages, embedded);
  }

  private Worker.Text sourceOf(VectorLedger ledger, VectorLedger.Change change) {
    Item item = change.item();
    try {
      return item == null || change.attempts() >= MAX_ATTEMPTS
          ? Worker.Text.NONE
          : texts.readCheaply(ledger.catalog(), item, Long.MAX_VALUE).source();
    } catch (VfsException damagedOrJustPruned) {
      VfsException.rethrowIfUnavailable(damagedOrJustPruned);
      return Worker.Text.NONE;
    }
  }
}
