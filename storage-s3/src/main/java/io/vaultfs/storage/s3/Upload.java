package io.vaultfs.storage.s3;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.support.HostFiles;
import io.vaultfs.support.Threads;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.sync.RequestBody;

/** A pack that is written to the cache, and goes up as one object when it is synced. */
final class Upload implements PackStore.Writer {
  private final PackId id;
  private final Bucket bucket;
  private final String key;
  private final BlockCache cache;
  private final Executor threads;

  // Guarded by this.
  private final List<Path> files = new ArrayList<>();
  private @Nullable RandomAccessFile last;
  private long size;
  private @Nullable CompletableFuture<Void> transfer;
  private boolean closed;

  private volatile long lastProgressNanos;

  Upload(PackId id, Bucket bucket, String key, BlockCache cache, Executor threads) {
    this.id = id;
    this.bucket = bucket;
    this.key = key;
    this.cache = cache;
    this.threads = threads;
  }

  @Override
  public synchronized void append(byte[] bytes, int length) {
    if (transfer != null || closed) {
      throw new VfsException(Reason.IO_ERROR, id + " has been ended");
    }
    try {
      for (int done = 0; done < length; ) {
        Block block = Block.at(id, size + done);
        if (block.number() == files.size()) {
          files.add(cache.newFile());
          cache.pin(block, files.get(files.size() - 1));
        }
        int within = (int) (size + done - block.start());
        int count = Math.min(length - done, Block.BYTES - within);
        write(block, within, bytes, done, count);
        done += count;
      }
    } catch (IOException e) {
      closeLast();
      throw VfsException.io("cannot write " + id + " to the cache", e);
    }
    size += length;
  }

  /** The file stays open where the write has ended, until its block is full. */
  private void write(Block block, int within, byte[] bytes, int from, int count)
      throws IOException {
    if (last == null) {
      last = new RandomAccessFile(files.get((int) block.number()).toFile(), "rw");
      last.seek(within);
    }
    last.write(bytes, from, count);
    if (within + count == Block.BYTES) {
      closeLast();
    }
  }

  private void closeLast() {
    if (last != null) {
      HostFiles.closeQuietly(last);
      last = null;
    }
  }

  /**
   * Waits for as long as bytes move. A socket has no time limit for writing, so a transfer that has
   * stalled is left to itself, and the next sync starts another.
   */
  @Override
  public void sync() {
    CompletableFuture<Void> running = start();
    while (true) {
      try {
        Threads.uninterrupted(() -> awaitBriefly(running));
        if (running.isDone()) {
          running.join();
          return;
        }
      } catch (CompletionException e) {
        throw VfsException.io("cannot upload " + id, Objects.requireNonNullElse(e.getCause(), e));
      }
      if (System.nanoTime() - lastProgressNanos
          > bucket.patience().limit().plusSeconds(2).toNanos()) {
        running.completeExceptionally(
            bucket.patience().away(new TimeoutException("the upload has stalled")));
      }
    }
  }

  private static void awaitBriefly(Future<?> future) throws InterruptedException {
    try {
      future.get(1, TimeUnit.SECONDS);
    } catch (ExecutionException | TimeoutException e) {
      // The caller looks at how it stands.
    }
  }

  private synchronized CompletableFuture<Void> start() {
    if (closed && !isUploaded()) {
      throw new VfsException(Reason.IO_ERROR, id + " has been given up");
    }
    if (transfer == null || transfer.isCompletedExceptionally()) {
      List<Path> parts = List.copyOf(files);
      long length = size;
      lastProgressNanos = System.nanoTime();
      transfer =
          CompletableFuture.runAsync(
              () ->
                  bucket.call(
                      s3 ->
                          s3.putObject(
                              request -> request.bucket(bucket.address().bucket()).key(key),
                              RequestBody.fromContentProvider(
                                  () -> new Parts(parts.iterator()),
                                  length,
                                  "application/octet-stream"))),
              threads);
    }
    return transfer;
  }

  private synchronized boolean isUploaded() {
    return transfer != null && transfer.isDone() && !transfer.isCompletedExceptionally();
  }

  @Override
  public synchronized void close() {
    closeLast();
    for (int i = 0; i < files.size() && !closed; i++) {
      cache.unpin(new Block(id, i), isUploaded());
    }
    closed = true;
  }

  /** The files in a row. */
  private final class Parts extends InputStream {
    private final Iterator<Path> rest;
    private InputStream current = InputStream.nullInputStream();

    Parts(Iterator<Path> rest) {
      this.rest = rest;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      lastProgressNanos = System.nanoTime();
      int count = current.read(into, offset, length);
      while (count < 0 && rest.hasNext()) {
        current.close();
        current = new BufferedInputStream(new FileInputStream(rest.next().toFile()), 256 << 10);
        count = current.read(into, offset, length);
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      current.close();
    }
  }
}
