package io.vaultfs.spi;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;

/** Holds packs: byte strings that are written once from start to end. Safe for many threads. */
public interface PackStore extends AutoCloseable {
  /** Starts a pack, or returns empty if the number is taken. */
  Optional<Writer> create(PackId id);

  /** Fills {@code into}. Bytes can be read as soon as they have been appended. */
  void read(PackId id, long offset, ByteBuffer into);

  /** Every pack with its size. */
  Map<PackId, Long> list();

  void delete(PackId id);

  /**
   * Whether a sync uploads a pack. The pack then takes no more appends, a sync that failed may be
   * repeated, and numbers are not checked for being taken.
   */
  default boolean isRemote() {
    return false;
  }

  /** Drops local copies, so that the next reads show what is really stored. */
  default void dropCache() {}

  /** Copies a pack from another store, durably. Any pack with its number stays until then. */
  default void install(PackId id, PackStore source, long size, Runnable onMebibyte) {
    try (Writer writer = create(id).orElseThrow()) {
      ByteBuffer block = ByteBuffer.allocate((int) Math.min(size, 1 << 20));
      for (long at = 0; at < size; at += block.limit()) {
        onMebibyte.run();
        source.read(id, at, block.clear().limit((int) Math.min(block.capacity(), size - at)));
        writer.append(block.array(), block.limit());
      }
      writer.sync();
    }
  }

  @Override
  void close();

  /** A pack being written. One thread may sync while another appends. */
  interface Writer extends AutoCloseable {
    /** After a failure, the next call writes where this one began. */
    void append(byte[] bytes, int length);

    /** Makes the pack and what has been appended to it durable. */
    void sync();

    @Override
    void close();
  }
}
