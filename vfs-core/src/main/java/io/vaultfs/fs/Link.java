package io.vaultfs.fs;

/** A name in a directory. */
public record Link(Ino directory, Name name) {}
