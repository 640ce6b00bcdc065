package io.vaultfs.vault;

/**
 * What it takes to make a folder a vault of its own.
 *
 * @param backup whether it stops being a backup
 * @param bucket whether it takes its bucket from any other copy
 */
public record Adoption(boolean backup, boolean bucket) {}
