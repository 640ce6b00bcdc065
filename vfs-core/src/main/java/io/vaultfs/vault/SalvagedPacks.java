package io.vaultfs.vault;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** A vault's packs for a first backup: what cannot be read is reported, and reads as zeros. */
record SalvagedPacks(PackStore packs, Consumer<String> onFault) implements PackStore {
  private static final int SECTOR_BYTES = 4096;

  @Override
  public Map<PackId, Long> list() {
    try {
      return packs.list();
    } catch (VfsException e) {
      report(e);
      return Map.of();
    }
  }

  @Override
  public void read(PackId id, long offset, ByteBuffer into) {
    int start = into.position();
    if (tryRead(id, offset, into)) {
      return;
    }
    for (int at = start; at < into.limit(); at += SECTOR_BYTES) {
      int length = Math.min(SECTOR_BYTES, into.limit() - at);
      if (!tryRead(id, offset + at - start, into.slice(at, length))) {
        into.put(at, new byte[length]);
      }
    }
    into.position(into.limit());
  }

  private boolean tryRead(PackId id, long offset, ByteBuffer into) {
    try {
      packs.read(id, offset, into);
      return true;
    } catch (VfsException e) {
      report(e);
      return false;
    }
  }

  private void report(VfsException failure) {
    VfsException.rethrowIfUnavailable(failure);
    onFault.accept(requireNonNull(failure.getMessage()));
  }

  @Override
  public Optional<Writer> create(PackId id) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void delete(PackId id) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void close() {}
}
