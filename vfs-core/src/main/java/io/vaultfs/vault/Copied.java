package io.vaultfs.vault;

import java.nio.file.Path;
import java.util.List;

/**
 * What a backup or a migration did.
 *
 * @param packs how many were copied, with {@code bytes} in them
 * @param keptPacks how many the copy had already
 * @param faults what is damaged in the source, and so in the copy
 */
public record Copied(
    Path vault,
    String backend,
    long records,
    long packs,
    long bytes,
    long keptPacks,
    List<String> faults) {}
