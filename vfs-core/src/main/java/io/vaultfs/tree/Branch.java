package io.vaultfs.tree;

import io.vaultfs.store.Key;

/** A line of changes to the tree. Its id is the first part of every tree key. */
public record Branch(long id) {
  public static final Branch MAIN = new Branch(0);

  public Key key() {
    return Key.EMPTY.number(id);
  }
}
