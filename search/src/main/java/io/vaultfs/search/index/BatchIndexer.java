package io.vaultfs.search.index;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.VfsException;
import io.vaultfs.search.worker.Reply;
import io.vaultfs.search.worker.Worker;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Takes one batch from the queue through the child process. For one use. */
final class BatchIndexer {
  private static final int MAX_TASKS = 4000;
  private static final int MAX_ATTEMPTS = 3;

  /** The engine holds a batch in memory, and nothing in it is found before its commit. */
  private static final long MAX_BYTES = 48L << 20;

  private static final Duration MAX_TIME = Duration.ofSeconds(2);

  /** This much is sent ahead, so that the daemon reads while the child works. */
  private static final long WINDOW_BYTES = 4L << 20;

  private static final int WINDOW_TASKS = 256;
  private static final Duration REPLY_LIMIT = Duration.ofMinutes(5);

  private final IndexFolder folder;
  private final Catalog catalog;
  private final TextReader texts;
  private final Deque<Sent> unanswered = new ArrayDeque<>();
  private final List<Sent> sent = new ArrayList<>();
  private long sentBytes;
  private long answeredBytes;

  BatchIndexer(IndexFolder folder, Catalog catalog, TextReader texts) {
    this.folder = folder;
    this.catalog = catalog;
    this.texts = texts;
  }

  /** Returns whether there was anything to do. {@code shouldEnd} can cut the batch short. */
  boolean feed(BooleanSupplier shouldEnd) {
    List<Catalog.Task> tasks = catalog.tasks(MAX_TASKS);
    if (tasks.isEmpty()) {
      return false;
    }
    Worker worker = folder.worker();
    long deadline = System.nanoTime() + MAX_TIME.toNanos();
    for (Catalog.Task task : tasks) {
      send(worker, task);
      if (!worker.isAlive()) {
        // A document has ended it, and is noted. The others stay queued for the next process.
        return true;
      }
      while (unanswered.size() > WINDOW_TASKS || sentBytes - answeredBytes > WINDOW_BYTES) {
        awaitOldest();
      }
      if (sentBytes > MAX_BYTES || System.nanoTime() - deadline > 0 || shouldEnd.getAsBoolean()) {
        break;
      }
    }
    while (!unanswered.isEmpty()) {
      awaitOldest();
    }
    folder.trusting(worker.commit().await(REPLY_LIMIT));
    catalog.atomically(() -> sent.forEach(each -> catalog.finished(each.task, each.skipped)));
    return true;
  }

  private void send(Worker worker, Catalog.Task task) {
    Item item = task.item();
    if (task.removal()) {
      add(new Sent(task, "", 0, worker.remove(item.number())));
      return;
    }
    TextReader.Reading reading;
    try {
      reading =
          task.attempts() < MAX_ATTEMPTS
              ? texts.read(catalog, item)
              : TextReader.Reading.nameOnly("failed " + MAX_ATTEMPTS + " times: " + task.error());
    } catch (VfsException e) {
      VfsException.rethrowIfUnavailable(e);
      blame(task, requireNonNull(e.getMessage()));
      return;
    }
    Worker.Text source = reading.source();
    add(
        new Sent(
            task,
            reading.problem(),
            source.bytes().length,
            worker.put(item.number(), item.name(), source)));
  }

  private void add(Sent request) {
    sent.add(request);
    unanswered.add(request);
    sentBytes += request.bytes;
  }

  /** The child works in order, so the oldest request is the one that it was on. */
  private void awaitOldest() {
    Sent oldest = unanswered.remove();
    answeredBytes += oldest.bytes;
    Reply<Boolean> reply = oldest.call.await(REPLY_LIMIT);
    if (reply instanceof Reply.Loss<Boolean> loss && loss.cause() != Reply.Cause.KILLED) {
      blame(oldest.task, "the search process " + loss.description());
    }
    folder.trusting(reply);
  }

  private void blame(Catalog.Task task, String error) {
    if (!folder.isEvicting()) {
      catalog.failed(task, error);
    }
  }

  private record Sent(Catalog.Task task, String skipped, long bytes, Worker.Call<Boolean> call) {}
}
