package io.vaultfs.storage.s3;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.support.Cache;
import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Exception;

/**
 * Brings blocks into the cache: each once, and the next few ahead of a reader that goes in order.
 */
final class Downloads {
  private static final int BLOCKS_AHEAD = 3;

  private final Bucket bucket;
  private final Function<PackId, String> keys;
  private final BlockCache cache;
  private final Executor threads;
  private final Map<Block, Fetch> running = new ConcurrentHashMap<>();
  private final Cache<PackId, Long> sizes = Cache.counting(4096);
  private final Cache<Block, Boolean> lately = Cache.counting(64);

  Downloads(Bucket bucket, Function<PackId, String> keys, BlockCache cache, Executor threads) {
    this.bucket = bucket;
    this.keys = keys;
    this.cache = cache;
    this.threads = threads;
  }

  /** The block's file, which may be gone again by the time it is opened. */
  Path fileOf(Block block) {
    if (lately.get(block) == null) {
      lately.put(block, true);
      readAhead(block);
    }
    Optional<Path> file = cache.find(block);
    while (file.isEmpty()) {
      start(block).await();
      file = cache.find(block);
    }
    return file.get();
  }

  /** A large file goes on in the pack with the next number. */
  private void readAhead(Block block) {
    Block at = block;
    PackId before = new PackId(block.pack().value() - 1);
    boolean inOrder =
        block.number() > 0
            ? lately.get(block.after(-1)) != null
            : isLarge(before) && lately.get(Block.at(before, sizeOf(before) - 1)) != null;
    for (int i = 0; inOrder && i < BLOCKS_AHEAD && sizeOf(at.pack()) > 0; i++) {
      at =
          at.after(1).start() < sizeOf(at.pack())
              ? at.after(1)
              : new Block(new PackId(at.pack().value() + 1), 0);
      if (cache.find(at).isEmpty()) {
        start(at);
      }
    }
  }

  private boolean isLarge(PackId pack) {
    return sizeOf(pack) > Block.BYTES;
  }

  /** 0 until a block of it has been fetched. */
  private long sizeOf(PackId pack) {
    return Objects.requireNonNullElse(sizes.get(pack), 0L);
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

  private Fetch start(Block block) {
    Fetch mine = new Fetch(block, new CompletableFuture<>());
    Fetch earlier = running.putIfAbsent(block, mine);
    if (earlier != null) {
      return earlier;
    }
    threads.execute(
        () -> {
          try {
            fetch(block);
            running.remove(block);
            mine.done.complete(null);
          } catch (RuntimeException | Error e) {
            running.remove(block);
            mine.done.completeExceptionally(e);
          }
        });
    return mine;
  }

  private void fetch(Block block) {
    byte[] bytes = bucket.call(s3 -> get(s3, block));
    try {
      Path file = cache.newFile();
      try (OutputStream out = new FileOutputStream(file.toFile())) {
        for (int at = 0; at < bytes.length; at += 1 << 16) {
          out.write(bytes, at, Math.min(1 << 16, bytes.length - at));
        }
      } catch (IOException e) {
        BlockCache.delete(file);
        throw e;
      }
      cache.admit(block, file);
    } catch (IOException e) {
      throw new VfsException(Reason.UNAVAILABLE, "cannot write to the cache: " + e.getMessage(), e);
    }
  }

  private byte[] get(S3Client s3, Block block) throws IOException {
    String range = "bytes=" + block.start() + "-" + (block.after(1).start() - 1);
    try (ResponseInputStream<GetObjectResponse> in =
        s3.getObject(
            request ->
                request
                    .bucket(bucket.address().bucket())
                    .key(keys.apply(block.pack()))
                    .range(range))) {
      byte[] bytes = new byte[(int) Math.min(Block.BYTES, in.response().contentLength())];
      if (in.readNBytes(bytes, 0, bytes.length) < bytes.length) {
        throw new EOFException("the answer broke off");
      }
      String whole = String.valueOf(in.response().contentRange()).replaceFirst(".*/", "");
      sizes.put(block.pack(), whole.matches("\\d{1,18}") ? Long.parseLong(whole) : 0);
      return bytes;
    } catch (S3Exception e) {
      if (Bucket.isMissing(e) || e.statusCode() == Bucket.PAST_THE_END) {
        throw VfsException.damaged(
            Bucket.isMissing(e) ? "it is missing from " + bucket.address() : "it is cut short");
      }
      throw e;
    }
  }
}
