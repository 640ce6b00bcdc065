package io.vaultfs.fs;

/** What {@code statfs} tells: the size of the disk below, what is left of it, and inodes in use. */
public record Capacity(long totalBytes, long freeBytes, long availableBytes, long inodes) {}
