package io.vaultfs.testing;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.ClaimedPackStore;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import io.vaultfs.spi.PackStoreProvider;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * One host's connection to a bucket in this process's memory, at {@code memory://NAME}. A pack is
 * an object, which other hosts can see, only once it has been synced.
 */
public final class MemoryBucket implements ClaimedPackStore {
  private static final Map<String, Map<PackId, byte[]>> OBJECTS = new ConcurrentHashMap<>();
  private static final Map<String, String> CLAIMS = new ConcurrentHashMap<>();

  private final String address;
  private final Consumer<String> listener;
  private final Map<PackId, byte[]> objects;
  private final Map<PackId, ByteArrayOutputStream> uploads = new HashMap<>();

  public MemoryBucket(String address) {
    this.address = address;
    this.listener = StoreCalls.listenerOf(address);
    this.objects = OBJECTS.computeIfAbsent(address, any -> new ConcurrentHashMap<>());
  }

  /** Frees a bucket's memory. */
  public static void discard(String address) {
    OBJECTS.remove(address);
    CLAIMS.remove(address);
  }

  @Override
  public Optional<String> claim() {
    listener.accept("pack.claim");
    return Optional.ofNullable(CLAIMS.get(address));
  }

  @Override
  public void setClaim(String token) {
    listener.accept("pack.claim");
    CLAIMS.put(address, token);
  }

  @Override
  public synchronized Optional<Writer> create(PackId id) {
    ByteArrayOutputStream upload = new ByteArrayOutputStream();
    uploads.put(id, upload);
    return Optional.of(
        new Writer() {
          @Override
          public void append(byte[] bytes, int length) {
            upload.write(bytes, 0, length);
          }

          @Override
          public void sync() {
            listener.accept("pack.sync");
            objects.put(id, upload.toByteArray());
          }

          @Override
          public void close() {
            synchronized (MemoryBucket.this) {
              uploads.remove(id);
            }
          }
        });
  }

  @Override
  public synchronized void read(PackId id, long offset, ByteBuffer into) {
    ByteArrayOutputStream upload = uploads.get(id);
    if (upload == null) {
      listener.accept("pack.read");
    }
    byte[] bytes = upload != null ? upload.toByteArray() : objects.get(id);
    if (bytes == null || offset + into.remaining() > bytes.length) {
      throw VfsException.damaged(id + " is missing or cut short");
    }
    into.put(bytes, (int) offset, into.remaining());
  }

  @Override
  public synchronized Map<PackId, Long> list() {
    listener.accept("pack.list");
    Map<PackId, Long> sizes = new HashMap<>();
    objects.forEach((id, bytes) -> sizes.put(id, (long) bytes.length));
    return sizes;
  }

  @Override
  public synchronized void delete(PackId id) {
    listener.accept("pack.delete");
    objects.remove(id);
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  @Override
  public synchronized void close() {
    uploads.clear();
  }

  /** For {@link java.util.ServiceLoader}. */
  public static final class Provider implements PackStoreProvider {
    @Override
    public String scheme() {
      return "memory";
    }

    @Override
    public String complete(String address) {
      return address;
    }

    @Override
    public void probe(String address) {}

    @Override
    public void claim(String address, String token) {
      new MemoryBucket(address).setClaim(token);
    }

    @Override
    public PackStore open(
        String address, Path cache, LongSupplier cacheBytes, Supplier<Duration> patience) {
      return new MemoryBucket(address);
    }
  }
}
