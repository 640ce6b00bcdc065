package io.vaultfs.check;

import java.util.List;

/**
 * What a check found.
 *
 * @param clean whether no fault is left
 * @param chunks how many were looked up, and in a full check read
 */
public record Report(
    boolean clean, boolean full, long inodes, long chunks, List<Finding> findings) {}
