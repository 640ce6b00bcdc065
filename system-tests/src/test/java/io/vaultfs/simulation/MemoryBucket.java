package io.vaultfs.simulation;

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
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A bucket at {@code memory://MACHINE}. A pack is an object only once it has been synced. */
public final class MemoryBucket implements ClaimedPackStore {
  private final Faults faults;
  private final Map<PackId, byte[]> objects = new HashMap<>();
  private final Map<PackId, ByteArrayOutputStream> uploads = new HashMap<>();

  private @Nullable String claim;

  MemoryBucket(Faults faults) {
    this.faults = faults;
  }

  @Override
  public synchronized Optional<String> claim() {
    faults.before("pack.claim", true);
    return Optional.ofNullable(claim);
  }

  @Override
  public synchronized void setClaim(String token) {
    faults.before("pack.claim", true);
    claim = token;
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
            faults.before("pack.sync", true);
            synchronized (MemoryBucket.this) {
              objects.put(id, upload.toByteArray());
            }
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
      faults.before("pack.read", true);
    }
    byte[] bytes = upload != null ? upload.toByteArray() : objects.get(id);
    if (bytes == null || offset + into.remaining() > bytes.length) {
      throw VfsException.damaged(id + " is missing or cut short");
    }
    into.put(bytes, (int) offset, into.remaining());
  }

  @Override
  public synchronized Map<PackId, Long> list() {
    faults.before("pack.list", true);
    Map<PackId, Long> sizes = new HashMap<>();
    objects.forEach((id, bytes) -> sizes.put(id, (long) bytes.length));
    return sizes;
  }

  @Override
  public synchronized void delete(PackId id) {
    faults.before("pack.delete", true);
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
      Machine.of(address).bucket.setClaim(token);
    }

    @Override
    public PackStore open(
        String address, Path cache, LongSupplier cacheBytes, Supplier<Duration> patience) {
      return Machine.of(address).bucket;
    }
  }
}
