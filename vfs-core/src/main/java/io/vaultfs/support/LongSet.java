package io.vaultfs.support;

/** A set of numbers at 11 to 21 bytes each, for marking millions of things. */
public final class LongSet {
  private long[] slots = new long[1024];
  private int size;
  private boolean hasZero;

  /** Returns whether the value is new. */
  public boolean add(long value) {
    if (contains(value)) {
      return false;
    }
    if (value == 0) {
      hasZero = true;
    } else {
      slots[slotOf(value)] = value;
    }
    if (++size > slots.length / 4 * 3) {
      long[] old = slots;
      slots = new long[old.length * 2];
      for (long each : old) {
        if (each != 0) {
          slots[slotOf(each)] = each;
        }
      }
    }
    return true;
  }

  public boolean contains(long value) {
    return value == 0 ? hasZero : slots[slotOf(value)] == value;
  }

  public int size() {
    return size;
  }

  private int slotOf(long value) {
    int mask = slots.length - 1;
    int slot = (int) ((value * 0x9E3779B97F4A7C15L) >>> 32) & mask;
    while (slots[slot] != 0 && slots[slot] != value) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
