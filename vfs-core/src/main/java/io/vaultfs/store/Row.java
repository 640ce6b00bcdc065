package io.vaultfs.store;

/** A decoded record with its key. */
public record Row<V>(Key key, V value) {}
