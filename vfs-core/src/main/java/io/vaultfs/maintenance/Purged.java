package io.vaultfs.maintenance;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.VaultPath;
import java.util.List;

/**
 * What purging removed, and what it left.
 *
 * @param files how many files and folders, counting each that an editor's save replaced
 * @param survivors other paths, live or in the history, that have the same files or their versions
 * @param remains where past states still show those files at or below the path
 * @param earlierNames other paths at which snapshots had the purged files, and have lost them
 * @param fingerprint equal for two plans that remove the same
 */
public record Purged(
    long files,
    long versions,
    List<VaultPath> survivors,
    List<VaultPath> remains,
    List<VaultPath> earlierNames,
    Hash fingerprint) {
  /** With no remains, no earlier names and the fingerprint of an empty plan. */
  public Purged(long files, long versions, List<VaultPath> survivors) {
    this(files, versions, survivors, List.of(), List.of(), Hash.digest(new byte[0]));
  }
}
