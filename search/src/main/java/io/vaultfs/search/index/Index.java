package io.vaultfs.search.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.content.Content;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.search.query.Query;
import io.vaultfs.settings.Setting;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.Tree;
import io.vaultfs.vault.Vault;
import io.vaultfs.views.Finder;
import java.nio.file.Files;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The search index of an open vault. Any thread may use it. Close it before the vault. */
public final class Index implements Finder, AutoCloseable {
  /** A query waits this long for files that have just been saved, */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** unless so many are waiting that it would be in vain. */
  private static final long MAX_AWAITED_BACKLOG = 1000;

  private static final int MAX_ATTEMPTS = 3;
  private static final long POLL_MILLIS = 20;

  private final Vault vault;
  private final IndexFolder folder;
  private final Sources sources;
  private final PastItems past;
  private final Indexer indexer;

  private Index(Vault vault, @Nullable LongSupplier requests) {
    this.vault = vault;
    this.folder = new IndexFolder(vault.folder().index(), vault.settings(), vault.tree().store());
    this.sources = new Sources(vault.tree().contents(), folder, vault.settings());
    this.past = new PastItems(vault.tree(), vault.history(), vault.settings());
    this.indexer = new Indexer(vault, folder, sources, past, requests);
    vault.maintenance().entrust(folder);
    indexer.start();
  }

  /** Indexes when it is asked something, and not otherwise. */
  public static Index onDemand(Vault vault) {
    return new Index(vault, null);
  }

  /** Indexes files as they are saved. It gives way while {@code requests} is rising fast. */
  public static Index following(Vault vault, LongSupplier requests) {
    return new Index(vault, requests);
  }

  /** The best hits first. See {@link #backlog} for whether they may be incomplete. */
  public List<Hit> search(SearchRequest request, Progress progress) {
    return answering(
        request,
        progress,
        catalog ->
            new Quoter(folder, catalog, sources)
                .quote(rank(catalog, request, Caller.ROOT, progress)));
  }

  @Override
  public List<VaultPath> find(String query, Caller caller) {
    SearchRequest request =
        new SearchRequest(
            Query.parse(query, false, vault.tree().store().now(), ZoneId.systemDefault()),
            VaultPath.ROOT,
            vault.settings().get(Setting.SEARCH_FOLDER_LIMIT),
            false);
    return answering(
            request, Progress.NONE, catalog -> rank(catalog, request, caller, Progress.NONE))
        .stream()
        .map(Ranking.Match::path)
        .toList();
  }

  private List<Ranking.Match> rank(
      Catalog catalog, SearchRequest request, Caller caller, Progress progress) {
    Map<Long, List<PastItems.Past>> history =
        request.history() ? past.all(progress.counter("reading history")) : Map.of();
    return new Ranking(folder, catalog, vault.tree().present(), request, caller, history).best();
  }

  /** Tries again if the process was killed or the index turned out to be damaged. */
  private <T> List<T> answering(
      SearchRequest request, Progress progress, Function<Catalog, List<T>> query) {
    for (int attempt = 1; !request.queries().isEmpty(); attempt++) {
      commit();
      if (request.history() || !indexer.isCaughtUp()) {
        boolean patient = request.history() || !indexer.worksInBackground();
        awaitUnlessFailing(indexer.demand(request.history()), patient, progress);
      }
      try {
        return folder.using(query);
      } catch (VfsException e) {
        if (e.reason() != Reason.IO_ERROR || attempt == MAX_ATTEMPTS) {
          throw e;
        }
      }
    }
    return List.of();
  }

  private void commit() {
    if (vault.uncommittedBytes() > 0 && vault.failure().isEmpty()) {
      vault.vfs().sync();
    }
  }

  /** An index that cannot catch up still answers from what it has. */
  private void awaitUnlessFailing(
      CompletableFuture<Void> done, boolean patient, Progress progress) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!done.isDone()
        && (patient
            || (System.nanoTime() - deadline < 0 && indexer.backlog() <= MAX_AWAITED_BACKLOG))) {
      done.copy()
          .exceptionally(failure -> null)
          .completeOnTimeout(null, POLL_MILLIS, TimeUnit.MILLISECONDS)
          .join();
      progress.report("files left to index", indexer.backlog());
    }
  }

  /** Returns when all that has been written, and all history, can be found. */
  public void awaitCaughtUp(Progress progress) {
    commit();
    CompletableFuture<Void> done = indexer.demand(true);
    awaitUnlessFailing(done, true, progress);
    try {
      done.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof VfsException cause ? cause : e;
    }
  }

  /** Throws the index away. It is made again in the background, or on the next demand. */
  public void discard() {
    folder.without(() -> true);
    indexer.wake();
  }

  /** The text of a PDF, an office file or a mail, with the lines that hits refer to. */
  public String documentText(VaultPath path, Content content) {
    Sources.Reading reading =
        folder.using(catalog -> sources.read(catalog, new Item(path.name(), content.stored())));
    indexer.wake();
    if (!reading.problem().isEmpty()) {
      throw new VfsException(Reason.INVALID, path + " has no text to show: " + reading.problem());
    }
    return new String(reading.source().bytes(), UTF_8);
  }

  /** How many files are yet to be looked at or indexed. */
  public long backlog() {
    if (indexer.isCaughtUp()) {
      return 0;
    }
    return Files.exists(vault.folder().index())
        ? folder.using(catalog -> catalog.backlog() + indexer.unfollowed(catalog))
        : vault.vfs().capacity().inodes() - 1;
  }

  /** Why indexing is not getting on, if it is not. */
  public Optional<String> lastError() {
    return indexer.lastError();
  }

  public IndexStatus status() {
    commit();
    return folder.using(this::status);
  }

  private IndexStatus status(Catalog catalog) {
    Tree tree = vault.tree().present();
    Locator locator = Locator.everywhere(tree);
    List<IndexStatus.Skipped> skipped = new ArrayList<>();
    List<IndexStatus.Retrying> retrying = new ArrayList<>();
    for (Catalog.Trouble trouble : catalog.troubles()) {
      Inode inode = tree.find(trouble.holder().ino());
      for (VaultPath path :
          inode == null
              ? List.<VaultPath>of()
              : Ranking.pathsOf(locator, trouble.holder(), inode)) {
        if (trouble.attempts() == 0) {
          skipped.add(new IndexStatus.Skipped(path, trouble.reason()));
        } else {
          retrying.add(new IndexStatus.Retrying(path, trouble.attempts(), trouble.reason()));
        }
      }
    }
    skipped.sort(Comparator.comparing(IndexStatus.Skipped::path));
    return new IndexStatus(
        catalog.fact("engine").orElse(null),
        catalog.followed().number(),
        catalog.indexed(),
        catalog.extracted(),
        indexer.unfollowed(catalog) + catalog.backlog(),
        folder.pid().orElse(null),
        lastError().orElse(null),
        skipped,
        retrying);
  }

  @Override
  public long generation() {
    return indexer.generation();
  }

  /** Returns at once, whatever the child process is doing. */
  @Override
  public void close() {
    indexer.stop();
  }
}
