package io.vaultfs.search.meaning;

/**
 * A few sentences of a file, with single spaces between the words, and the lines that they are on.
 */
public record Passage(String text, long firstLine, long lastLine) {}
