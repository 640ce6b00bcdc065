package io.vaultfs.store;

/** The number of a commit. The first is 1. */
public record Commit(long number) implements Comparable<Commit> {
  public Commit next() {
    return new Commit(number + 1);
  }

  public Key key() {
    return Key.EMPTY.number(number);
  }

  @Override
  public int compareTo(Commit other) {
    return Long.compare(number, other.number);
  }
}
