package io.vaultfs.fs;

/** One line of a listing. */
public record DirectoryEntry(Name name, Attributes attributes) {}
