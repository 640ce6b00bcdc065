package io.vaultfs.maintenance;

/**
 * What a collection did.
 *
 * @param chunks how many nothing referred to
 * @param packs how many were rewritten or deleted
 * @param freedBytes what the disk got back
 */
public record Collected(long chunks, long packs, long freedBytes) {}
