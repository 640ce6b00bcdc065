package io.vaultfs.storage.s3;

import io.vaultfs.spi.PackId;

/** A part of a pack that is fetched and cached as one. */
record Block(PackId pack, long number) {
  static final int BYTES = 4 << 20;

  static Block at(PackId pack, long offset) {
    return new Block(pack, offset / BYTES);
  }

  long start() {
    return number * BYTES;
  }

  Block after(int blocks) {
    return new Block(pack, number + blocks);
  }
}
