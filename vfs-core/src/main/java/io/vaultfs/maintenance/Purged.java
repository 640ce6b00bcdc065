package io.vaultfs.maintenance;

import io.vaultfs.fs.VaultPath;
import java.util.List;

/**
 * What purging removed.
 *
 * @param files how many files and folders, counting each that an editor's save replaced
 * @param survivors other names of the same files, which were left
 */
public record Purged(long files, long versions, List<VaultPath> survivors) {}
