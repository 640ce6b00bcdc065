package io.vaultfs.command;

/** Marks a command whose words may start with a minus, as in {@code search cat -dog}. */
public interface FreeText {}
