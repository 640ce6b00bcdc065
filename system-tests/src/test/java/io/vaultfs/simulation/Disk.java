package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import io.vaultfs.spi.PackId;
import io.vaultfs.spi.PackStore;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A disk's cache below a folder of packs. The packs are real files, and it knows how much of each
 * has been synced, so that a power cut can tear the rest.
 */
final class Disk {
  private final Faults faults;

  /** The synced length of each pack that has been written since the power came on. */
  private final Map<PackId, Long> synced = new ConcurrentHashMap<>();

  Disk(Faults faults) {
    this.faults = faults;
  }

  /** For the one vault that is open. */
  PackStore below(PackStore packs) {
    synced.clear();
    return new Cached(packs);
  }

  /** Of what was not synced, a random part is lost, and the end of the remainder is garbage. */
  void tear(PackStore packs, Random random) {
    Map<PackId, Long> sizes = packs.list();
    for (PackId id : sizes.keySet().stream().sorted(Comparator.comparing(PackId::value)).toList()) {
      int size = Math.toIntExact(requireNonNull(sizes.get(id)));
      int safe = Math.toIntExact(synced.getOrDefault(id, (long) size));
      if (safe < size) {
        byte[] left = Arrays.copyOf(read(packs, id), safe + random.nextInt(size - safe + 1));
        for (int at = safe + random.nextInt(left.length - safe + 1); at < left.length; at++) {
          left[at] = (byte) random.nextInt();
        }
        if (safe == 0 && random.nextBoolean()) {
          packs.delete(id);
        } else {
          replace(packs, id, left);
        }
      }
    }
  }

  static byte[] read(PackStore packs, PackId id) {
    ByteBuffer bytes = ByteBuffer.allocate(Math.toIntExact(requireNonNull(packs.list().get(id))));
    packs.read(id, 0, bytes);
    return bytes.array();
  }

  static void replace(PackStore packs, PackId id, byte[] bytes) {
    packs.delete(id);
    try (PackStore.Writer writer = packs.create(id).orElseThrow()) {
      writer.append(bytes, bytes.length);
      writer.sync();
    }
  }

  private final class Cached implements PackStore {
    private final PackStore packs;

    Cached(PackStore packs) {
      this.packs = packs;
    }

    @Override
    public Optional<Writer> create(PackId id) {
      faults.before("pack.create", false);
      return packs.create(id).map(writer -> new CachedWriter(id, writer));
    }

    @Override
    public void read(PackId id, long offset, ByteBuffer into) {
      faults.before("pack.read", false);
      packs.read(id, offset, into);
    }

    @Override
    public Map<PackId, Long> list() {
      faults.before("pack.list", false);
      return packs.list();
    }

    @Override
    public void delete(PackId id) {
      faults.before("pack.delete", false);
      packs.delete(id);
    }

    @Override
    public void close() {
      packs.close();
    }
  }

  private final class CachedWriter implements PackStore.Writer {
    private final PackId id;
    private final PackStore.Writer writer;
    private long size;

    /** The start of a write that failed. It stays in the pack unless a later write replaces it. */
    private byte[] torn = new byte[0];

    CachedWriter(PackId id, PackStore.Writer writer) {
      this.id = id;
      this.writer = writer;
      synced.put(id, 0L);
    }

    @Override
    public synchronized void append(byte[] bytes, int length) {
      torn = Arrays.copyOf(bytes, length / 2);
      faults.before("pack.append", false);
      torn = new byte[0];
      writer.append(bytes, length);
      size += length;
    }

    @Override
    public synchronized void sync() {
      faults.before("pack.sync", false);
      writer.sync();
      synced.put(id, size);
    }

    @Override
    public synchronized void close() {
      if (torn.length > 0) {
        writer.append(torn, torn.length);
        torn = new byte[0];
      }
      writer.close();
    }
  }
}
