package io.vaultfs.search.index;

import static java.util.Objects.requireNonNull;

import io.vaultfs.feed.ChangeFeed;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.maintenance.DerivedData;
import io.vaultfs.search.meaning.EmbeddingCache;
import io.vaultfs.search.meaning.Meanings;
import io.vaultfs.search.worker.Reply;
import io.vaultfs.search.worker.Worker;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.support.HostFiles;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The index on disk with the process that has it open. Whatever is wrong with it, it starts anew.
 */
final class IndexFolder implements DerivedData {
  /** Raised when words are cut or stored differently. */
  private static final int LAYOUT = 2;

  private static final Logger LOG = LoggerFactory.getLogger(IndexFolder.class);
  private static final Duration OPEN_LIMIT = Duration.ofMinutes(2);

  private final Path path;
  private final Settings settings;
  private final ChangeFeed feed;

  /** Shared to use the catalog, and exclusive to replace it. */
  private final ReadWriteLock lock = new ReentrantReadWriteLock();

  /** Those who wait for the exclusive lock. While there are any, no process starts. */
  private final AtomicInteger evictors = new AtomicInteger();

  private final Object starting = new Object();
  private volatile @Nullable Catalog catalog;
  private volatile @Nullable Worker worker;
  private volatile String recipe = "";
  private volatile boolean damaged;
  private volatile boolean closed;
  private volatile long usedAtNanos;

  IndexFolder(Path path, Settings settings, ChangeFeed feed) {
    this.path = path;
    this.settings = settings;
    this.feed = feed;
  }

  private Path catalogFile() {
    return path.resolve("catalog.sqlite");
  }

  /** An index that was made in another way is of no use. */
  private String wantedRecipe() {
    return LAYOUT
        + " "
        + settings.get(Setting.SEARCH_ENGINE)
        + " "
        + settings.text(Setting.SEARCH_IGNORE);
  }

  /** Whether the next use will find the catalog as the last one left it. */
  boolean isSound() {
    Catalog open = catalog;
    Worker last = worker;
    return open != null
        && !damaged
        && !open.hasFailed()
        && !(last != null && last.foundDamage())
        && recipe.equals(wantedRecipe())
        && Files.exists(catalogFile());
  }

  /** Runs work on the catalog. It may ask for the {@link #worker}, and must not call this again. */
  <T> T using(Function<Catalog, T> work) {
    if (!isSound()) {
      exclusively(this::renew);
    }
    lock.readLock().lock();
    try {
      Catalog open = catalog;
      if (open == null) {
        throw interrupted();
      }
      return work.apply(open);
    } finally {
      lock.readLock().unlock();
    }
  }

  static VfsException unmounted() {
    return new VfsException(
        Reason.BUSY, "the vault was unmounted meanwhile; run the command again");
  }

  /** Long work within {@link #using} calls this, so that it never delays an unmount. */
  void checkWanted() {
    if (isEvicting()) {
      throw interrupted();
    }
  }

  private VfsException interrupted() {
    return closed
        ? unmounted()
        : new VfsException(Reason.IO_ERROR, "the index is being replaced; try again");
  }

  private boolean renew() {
    if (!isSound() && !closed) {
      if (catalog != null || !Files.exists(catalogFile()) || !tryOpen()) {
        LOG.info("Starting a new search index");
        delete();
        Catalog made = new Catalog(catalogFile());
        catalog = made;
        made.note("recipe", wantedRecipe());
      }
      recipe = wantedRecipe();
      damaged = false;
    }
    return true;
  }

  /** An index that is ahead of the vault has outlived a return to a backup. */
  private boolean tryOpen() {
    try {
      Catalog found = new Catalog(catalogFile());
      catalog = found;
      return found.fact("recipe").equals(Optional.of(wantedRecipe()))
          && found.followed().compareTo(feed.durable()) <= 0;
    } catch (VfsException e) {
      LOG.info("Cannot open the search index: {}", e.getMessage());
      return false;
    }
  }

  /** The running process. Call it within {@link #using}. */
  Worker worker() {
    keepWorker();
    synchronized (starting) {
      Worker last = worker;
      if (last != null && last.isAlive()) {
        return last;
      }
      if (isEvicting() || !isSound()) {
        throw interrupted();
      }
      Worker started = Worker.start(path);
      worker = started;
      if (isEvicting()) {
        started.kill();
      }
      Worker.Opened opened =
          trusting(
              started.open(settings.get(Setting.SEARCH_ENGINE).equals("auto")).await(OPEN_LIMIT));
      Catalog open = requireNonNull(catalog);
      if (opened.documents() < open.indexed()) {
        damaged = true;
        started.kill();
        throw VfsException.damaged("the index lacks documents, and is being made again");
      }
      open.note("engine", opened.engine());
      return started;
    }
  }

  /** Says that the process is in use. */
  void keepWorker() {
    usedAtNanos = System.nanoTime();
  }

  List<File> vectorFolders() {
    return Stream.ofNullable(
            path.toFile().listFiles((parent, name) -> name.startsWith(Meanings.FOLDER_PREFIX)))
        .flatMap(Stream::of)
        .toList();
  }

  /** No process may have them open. */
  void deleteVectors() {
    try {
      for (File vectors : vectorFolders()) {
        HostFiles.deleteTree(vectors.toPath());
      }
    } catch (IOException e) {
      throw VfsException.io("cannot clear " + path, e);
    }
  }

  /** The answer to a request that can fail only through the engine, which is then replaced. */
  <T> T trusting(Reply<T> reply) {
    if (reply instanceof Reply.Loss<T> loss
        && loss.cause() == Reply.Cause.FAULT
        && !loss.description().matches("(?s).*(No space left|disk is full|LockBusy|is locked).*")) {
      damaged = true;
    }
    return reply.orThrow();
  }

  /** Whether the process is being ended on purpose, so that its end is nobody's fault. */
  boolean isEvicting() {
    return closed || evictors.get() > 0;
  }

  Optional<Long> pid() {
    return Optional.ofNullable(worker).filter(Worker::isAlive).map(Worker::pid);
  }

  /**
   * Ends a process that has not been asked for in so long. Returns whether one is still running.
   */
  boolean endIfIdleFor(Duration time) {
    if (System.nanoTime() - usedAtNanos > time.toNanos() && lock.writeLock().tryLock()) {
      try {
        killWorker();
      } finally {
        lock.writeLock().unlock();
      }
    }
    return pid().isPresent();
  }

  void discard() {
    exclusively(
        () -> {
          if (closed) {
            throw unmounted();
          }
          delete();
          return true;
        });
  }

  /** The embeddings of the live files that are left come through, as they take hours to make. */
  @Override
  public <T> T without(Supplier<T> work) {
    return exclusively(
        () -> {
          delete();
          HeldEmbeddings held = HeldEmbeddings.setAside(path);
          T result = work.get();
          held.putBack(feed);
          return result;
        });
  }

  private <T> T exclusively(Supplier<T> work) {
    evictors.incrementAndGet();
    try {
      if (!lock.writeLock().tryLock()) {
        killWorker();
        lock.writeLock().lock();
      }
      try {
        return work.get();
      } finally {
        lock.writeLock().unlock();
      }
    } finally {
      evictors.decrementAndGet();
    }
  }

  private void killWorker() {
    Optional.ofNullable(worker).ifPresent(Worker::kill);
  }

  private void release() {
    killWorker();
    worker = null;
    Optional.ofNullable(catalog).ifPresent(Catalog::close);
    catalog = null;
  }

  /** Leaves a folder with nothing but the cache of embeddings. */
  private void delete() {
    release();
    try {
      // The catalog goes first, so that no crash leaves it with a part of the rest.
      Files.deleteIfExists(HostFiles.createFolder(path).resolve(catalogFile()));
      for (Path part : HostFiles.list(path)) {
        if (!part.getFileName().toString().startsWith(EmbeddingCache.FILE_NAME)) {
          HostFiles.deleteTree(part);
        }
      }
      HostFiles.sync(path);
    } catch (IOException e) {
      throw VfsException.io("cannot clear " + path, e);
    }
  }

  /** Ends the process at once. What it had not committed is still in the queue. */
  void close() {
    closed = true;
    exclusively(
        () -> {
          boolean hasRun = worker != null;
          if (catalog != null && !isSound()) {
            delete();
          }
          release();
          if (hasRun) {
            adopt();
          }
          return true;
        });
  }

  private void adopt() {
    try (Stream<Path> files = Files.walk(path)) {
      for (Path file : files.toList()) {
        HostFiles.adopt(file);
      }
    } catch (IOException | UncheckedIOException e) {
      LOG.info("Cannot give the index to the vault's owner: {}", e.getMessage());
    }
  }
}
