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
