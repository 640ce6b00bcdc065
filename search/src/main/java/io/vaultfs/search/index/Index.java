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
import io.vaultfs.vault.Vault;
import io.vaultfs.views.Finder;
import java.nio.file.Files;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The search index of an open vault. Any thread may use it. Close it before the vault. */
public final class Index implements Finder, AutoCloseable {
  /** A query waits this long for files that have just been saved, */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** unless so many are waiting that it would be in vain. */
  private static final long MAX_AWAITED_BACKLOG = 1000;

  /** Every file has some likeness to a query, so a folder of hybrid hits shows only the best. */
  private static final int MAX_HYBRID_LINKS = 50;

  private static final int MAX_ATTEMPTS = 3;
  private static final long POLL_MILLIS = 20;

  private final Vault vault;
  private final IndexFolder folder;
  private final TextReader texts;
  private final PastItems past;
  private final WordJob words;
  private final MeaningJob meaning;
  private final JobThread wordThread;
  private final JobThread meaningThread;
  private final AtomicLong wordChanges;
  private final AtomicLong vectorChanges;

  private Index(Vault vault, @Nullable LongSupplier requests) {
    this.vault = vault;
    this.folder = new IndexFolder(vault.folder().index(), vault.settings(), vault.feed());
    this.texts = new TextReader(vault.feed(), folder, vault.settings());
    this.wordChanges = new AtomicLong();
    this.vectorChanges = new AtomicLong();
    this.words = new WordJob(vault, folder, texts);
    this.past = words.follow(vault.feed()).past();
    this.meaning = new MeaningJob(vault, folder, texts, wordChanges::get);
    this.meaningThread =
        new JobThread(vault, folder, meaning, requests, vectorChanges::incrementAndGet);
    this.wordThread = new JobThread(vault, folder, words, requests, this::changed);
    vault.maintenance().entrust(folder);
    vault.feed().onCommit(wordThread::wake);
    vault.settings().onChange(this::changed);
    wordThread.start();
    meaningThread.start();
  }

  private Index(Index whole, Vault branch) {
    this.vault = branch;
    this.folder = whole.folder;
    this.texts = whole.texts;
    this.wordChanges = whole.wordChanges;
    this.vectorChanges = whole.vectorChanges;
    this.words = whole.words;
    this.meaning = whole.meaning;
    this.wordThread = whole.wordThread;
    this.meaningThread = whole.meaningThread;
    this.past = words.follow(branch.feed()).past();
  }

  /** The same index, answering for a branch. What the branch shares with others is indexed once. */
  public Index on(Vault branch) {
    return new Index(this, branch);
  }

  /** Indexes when it is asked something, and not otherwise. */
  public static Index onDemand(Vault vault) {
    return new Index(vault, null);
  }

  /** Indexes files as they are saved. It gives way while {@code requests} is rising fast. */
  public static Index following(Vault vault, LongSupplier requests) {
    return new Index(vault, requests);
  }

  private void changed() {
    wordChanges.incrementAndGet();
    wordThread.wake();
    meaningThread.wake();
  }

  /** The best hits first. See {@link #backlog} for whether they may be incomplete. */
  public List<Hit> search(SearchRequest request, Progress progress) {
    return answering(
        request,
        progress,
        catalog ->
            new SnippetBuilder(folder, catalog, texts)
                .quote(rank(catalog, request, Caller.ROOT, progress)));
  }

  /** The files that are closest in meaning to one. */
  public List<Hit> similar(VaultPath path, VaultPath under, int limit, Progress progress) {
    SearchRequest request =
        new SearchRequest(
            List.of(new Query(List.of(), List.of())), under, limit, SearchRequest.Way.MEANING);
    return answering(
        request,
        progress,
        catalog ->
            new SnippetBuilder(folder, catalog, texts)
                .quote(searcher(catalog, Caller.ROOT).like(path, request)));
  }

  /**
   * A query that starts with a tilde is hybrid or, while meaning is off, asks for any of its words.
   */
  @Override
  public List<VaultPath> find(String query, Caller caller) {
    boolean loose = query.startsWith("~");
    SearchRequest request =
        new SearchRequest(
            Query.parse(query.substring(loose ? 1 : 0), loose, vault.now(), ZoneId.systemDefault()),
            VaultPath.ROOT,
            Math.min(
                vault.settings().get(Setting.SEARCH_FOLDER_LIMIT),
                loose ? MAX_HYBRID_LINKS : Integer.MAX_VALUE),
            loose && meaning.isOn() ? SearchRequest.Way.HYBRID : SearchRequest.Way.WORDS);
    return answering(
            request, Progress.NONE, catalog -> rank(catalog, request, caller, Progress.NONE))
        .stream()
        .map(Ranking.Match::path)
        .toList();
  }

  private Searcher searcher(Catalog catalog, Caller caller) {
    return new Searcher(
        folder, catalog.on(vault.feed().branchId()), vault.feed().present(), caller, meaning);
  }

  private List<Ranking.Match> rank(
      Catalog catalog, SearchRequest request, Caller caller, Progress progress) {
    return searcher(catalog, caller)
        .rank(
            request, request.history() ? past.all(progress.counter("reading history")) : Map.of());
  }

  /** Tries again if the process was killed or the index turned out to be damaged. */
  private <T> List<T> answering(
      SearchRequest request, Progress progress, Function<Catalog, List<T>> query) {
    if (request.way().needsVectors() && !meaning.isOn()) {
      throw new VfsException(
          Reason.NOT_SUPPORTED,
          "search by meaning is off; turn it on with 'vaultfs config set search.semantic true'");
    }
    for (int attempt = 1; !request.queries().isEmpty(); attempt++) {
      commit();
      if (request.history()) {
        words.wantReview();
      }
      boolean patient = request.history() || !wordThread.worksInBackground();
      for (JobThread thread :
          request.way().needsVectors() ? List.of(wordThread, meaningThread) : List.of(wordThread)) {
        // An index that cannot catch up still answers from what it has.
        if (!thread.job().isCaughtUp()) {
          awaitOrGiveUp(thread, patient, progress);
        }
      }
      try {
        return folder.using(query);
      } catch (VfsException e) {
        if (e.reason() != Reason.IO_ERROR || attempt == MAX_ATTEMPTS) {
          throw e;
        }
      } finally {
        wordThread.wake();
      }
    }
    return List.of();
  }

  private void commit() {
    if (vault.uncommittedBytes() > 0 && vault.failure().isEmpty()) {
      vault.vfs().sync();
    }
  }

  /** Returns why the job could not catch up, if it has failed. */
  private static Optional<Throwable> awaitOrGiveUp(
      JobThread thread, boolean patient, Progress progress) {
    CompletableFuture<Optional<Throwable>> done =
        thread.demand().handle((none, failure) -> Optional.ofNullable(failure));
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!done.isDone()
        && (patient
            || (System.nanoTime() - deadline < 0
                && thread.job().backlog() <= MAX_AWAITED_BACKLOG))) {
      done.copy().completeOnTimeout(Optional.empty(), POLL_MILLIS, TimeUnit.MILLISECONDS).join();
      progress.report("files left to index", thread.job().backlog());
    }
    return done.getNow(Optional.empty());
  }

  /** Returns when all that has been written, and all history, can be found. */
  public void awaitCaughtUp(Progress progress) {
    commit();
    words.wantReview();
    for (JobThread thread : List.of(wordThread, meaningThread)) {
      Optional<Throwable> failure = awaitOrGiveUp(thread, true, progress);
      if (failure.isPresent()) {
        throw (VfsException) failure.get();
      }
    }
  }

  /**
   * Throws away all but the embeddings. It is made again in the background, or on the next demand.
   */
  public void discard() {
    folder.discard();
    changed();
  }

  /** The text of a PDF, an office file or a mail, with the lines that hits refer to. */
  public String documentText(VaultPath path, Content content) {
    TextReader.Reading reading =
        folder.using(catalog -> texts.read(catalog, new Item(path.name(), content.stored())));
    wordThread.wake();
    if (!reading.problem().isEmpty()) {
      throw new VfsException(Reason.INVALID, path + " has no text to show: " + reading.problem());
    }
    return new String(reading.source().bytes(), UTF_8);
  }

  /** How many files are yet to be looked at, indexed or, with {@code vectors}, embedded. */
  public long backlog(boolean vectors) {
    boolean countsVectors = vectors && meaning.isOn();
    if (words.isCaughtUp() && (!countsVectors || meaning.isCaughtUp())) {
      return 0;
    }
    return Files.exists(vault.folder().index())
        ? folder.using(catalog -> backlog(catalog, countsVectors))
        : vault.vfs().capacity().inodes() - 1;
  }

  /** What waits for its words mostly waits for its vectors too, and counts once. */
  private long backlog(Catalog catalog, boolean vectors) {
    VectorLedger ledger = new VectorLedger(catalog);
    long unembedded = !vectors ? 0 : ledger.exists() ? ledger.backlog() : catalog.indexed();
    return words.unfollowed(catalog) + Math.max(catalog.backlog(), unembedded);
  }

  /** Why indexing is not getting on, if it is not. */
  public Optional<String> lastError() {
    return wordThread.lastError().or(() -> meaningThread.lastError().filter(any -> meaning.isOn()));
  }

  public IndexStatus status() {
    commit();
    return folder.using(
        catalog ->
            new StatusReport(catalog.on(vault.feed().branchId()), vault.feed().present(), folder)
                .make(backlog(catalog, meaning.isOn()), meaning.isOn(), lastError().orElse(null)));
  }

  @Override
  public long generation() {
    return wordChanges.get() + vectorChanges.get();
  }

  /** Returns at once, whatever the child process is doing. */
  @Override
  public void close() {
    wordThread.stop();
    meaningThread.stop();
    folder.close();
    wordThread.join();
    meaningThread.join();
  }
}
