package io.vaultfs.spi;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A backend that passes each call on to another. Subclasses override what they change. */
public abstract class ForwardingBackend implements StorageBackend {
  protected final StorageBackend below;

  protected ForwardingBackend(StorageBackend below) {
    this.below = below;
  }

  @Override
  public byte @Nullable [] get(String collection, byte[] key) {
    return below.get(collection, key);
  }

  @Override
  public List<KeyValue> scan(String collection, byte[] from, byte @Nullable [] to, int limit) {
    return below.scan(collection, from, to, limit);
  }

  @Override
  public StorageSnapshot snapshot() {
    return below.snapshot();
  }

  @Override
  public boolean commit(StorageCommand command) {
    return below.commit(command);
  }

  @Override
  public Set<String> collections() {
    return below.collections();
  }

  @Override
  public void compact() {
    below.compact();
  }

  @Override
  public long bytesOnDisk() {
    return below.bytesOnDisk();
  }

  @Override
  public void close() {
    below.close();
  }
}
