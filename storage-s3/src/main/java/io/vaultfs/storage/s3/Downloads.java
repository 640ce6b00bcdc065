package io.vaultfs.storage.s3;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.support.Cache;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** Brings blocks into the cache, each once however many ask for it. */
final class Downloads {
  private static final int WRITE_BYTES = 64 << 10;

  private final Bucket bucket;
  private final Function<PackId, String> keys;
  private final BlockCache cache;
  private final Executor threads;
  private final Map<Block, Fetch> running = new ConcurrentHashMap<>();
  private final Cache<PackId, Long> sizes = Cache.counting(4096);

  Downloads(Bucket bucket, Function<PackId, String> keys, BlockCache cache, Executor threads) {
    this.bucket = bucket;
    this.keys = keys;
    this.cache = cache;
    this.threads = threads;
  }

  /** Only those who wait for it learn of a failure. */
  private record Fetch(Block block, CompletableFuture<Void> done) {
    void await() {
      try {
        done.join();
      } catch (CompletionException e) {
        throw VfsException.io(
            "cannot read " + block.pack(), Objects.requireNonNullElse(e.getCause(), e));
      }
    }
  }

  /** The block's file, which may be gone again by the time it is opened. */
  Path fileOf(Block block) {
    Optional<Path> file = cache.find(block);
    while (file.isEmpty()) {
      start(block, 1).await();
      file = cache.find(block);
    }
    return file.get();
  }

  /** Starts on a block that is lacking, and on those after it in its pack, up to a count. */
  void begin(Block block, int count) {
    if (cache.find(block).isEmpty()) {
      start(block, count);
    }
  }

  /** 0 until a block of it has been fetched. */
  long sizeOf(PackId pack) {
    return Objects.requireNonNullElse(sizes.get(pack), 0L);
  }

  private Fetch start(Block block, int count) {
    Fetch first = new Fetch(block, new CompletableFuture<>());
    Fetch earlier = running.putIfAbsent(block, first);
    if (earlier != null) {
      return earlier;
    }
    Deque<Fetch> row = new ArrayDeque<>();
    row.add(first);
    while (row.size() < count) {
      Fetch next = new Fetch(block.after(row.size()), new CompletableFuture<>());
      if (cache.find(next.block).isPresent() || running.putIfAbsent(next.block, next) != null) {
        break;
      }
      row.add(next);
    }
    threads.execute(() -> fetch(row));
    return first;
  }

  /** A block leaves the row once it has arrived, so another attempt goes on from there. */
  private void fetch(Deque<Fetch> row) {
    try {
      bucket.call(s3 -> receive(s3, row));
      row.forEach(beyond -> fail(beyond, VfsException.damaged("it is cut short")));
    } catch (RuntimeException | Error e) {
      row.forEach(fetch -> fail(fetch, e));
    }
  }

  private void fail(Fetch fetch, Throwable cause) {
    running.remove(fetch.block);
    fetch.done.completeExceptionally(cause);
  }

  private boolean receive(S3Client s3, Deque<Fetch> row) throws IOException {
    if (row.isEmpty()) {
      return true;
    }
    PackId pack = row.getFirst().block.pack();
    String range =
        "bytes=" + row.getFirst().block.start() + "-" + (row.getLast().block.after(1).start() - 1);
    try (ObjectPart part =
        ObjectPart.from(
            row.getFirst().block.start(),
            s3.getObject(
                request ->
                    request
                        .bucket(bucket.address().bucket())
                        .key(keys.apply(pack))
                        .range(range)))) {
      sizes.put(pack, part.objectSize().orElse(0));
      byte[] bytes = new byte[Block.BYTES];
      while (!row.isEmpty()) {
        int length = part.read(bytes, bytes.length);
        if (length == 0) {
          break;
        }
        keep(row.getFirst(), bytes, length);
        row.removeFirst();
      }
      return true;
    } catch (S3Exception e) {
      if (Bucket.isMissing(e) || e.statusCode() == Bucket.PAST_THE_END) {
        throw VfsException.damaged(
            Bucket.isMissing(e) ? "it is missing from " + bucket.address() : "it is cut short");
      }
      throw e;
    }
  }

  /** A fault of the cache is none of the bucket's, and is not tried again. */
  private void keep(Fetch fetch, byte[] bytes, int length) {
    try {
      Path file = cache.newFile();
      try (OutputStream out = new FileOutputStream(file.toFile())) {
        for (int at = 0; at < length; at += WRITE_BYTES) {
          out.write(bytes, at, Math.min(WRITE_BYTES, length - at));
        }
      } catch (IOException e) {
        BlockCache.delete(file);
        throw e;
      }
      cache.admit(fetch.block, file);
      running.remove(fetch.block);
      fetch.done.complete(null);
    } catch (IOException e) {
      fail(
          fetch,
          new VfsException(Reason.UNAVAILABLE, "cannot write to the cache: " + e.getMessage(), e));
    }
  }
}
