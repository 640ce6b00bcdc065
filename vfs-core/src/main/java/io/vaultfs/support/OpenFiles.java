package io.vaultfs.support;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.function.Function;

/** Reads files by a key, and keeps those open that were read last. Safe for many threads. */
public final class OpenFiles<K> {
  private final Cache<K, FileChannel> channels;
  private final Function<K, Path> paths;

  public OpenFiles(int maxOpen, Function<K, Path> paths) {
    this.channels = new Cache<>(maxOpen, channel -> 1, HostFiles::closeQuietly);
    this.paths = paths;
  }

  /** Returns the count, or -1 at the end. An interrupt is kept for later. */
  public int read(K key, long offset, ByteBuffer into) throws IOException {
    int start = into.position();
    boolean interrupted = Thread.interrupted();
    try {
      while (true) {
        try {
          return channel(key).read(into.position(start), offset);
        } catch (ClosedChannelException e) {
          // The cache dropped it, or an interrupt closed it. It is opened again.
          interrupted |= Thread.interrupted();
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private FileChannel channel(K key) throws IOException {
    FileChannel channel = channels.get(key);
    if (channel == null || !channel.isOpen()) {
      channel = FileChannel.open(paths.apply(key));
      channels.put(key, channel);
    }
    return channel;
  }

  public void close(K key) {
    channels.remove(key);
  }

  public void closeAll() {
    channels.clear();
  }
}
