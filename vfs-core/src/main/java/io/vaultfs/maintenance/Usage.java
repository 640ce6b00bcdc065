package io.vaultfs.maintenance;

import io.vaultfs.fs.VaultPath;
import java.util.List;

/**
 * Where the bytes of a vault are. A chunk counts once: as live if a live file has it, else towards
 * snapshots, else as history.
 *
 * @param fileBytes what the live files would take on an ordinary disk
 * @param garbageBytes what is in packs and belongs to nothing
 * @param otherBytes the log, the settings and anything else in the vault's folder
 */
public record Usage(
    long files,
    long folders,
    long fileBytes,
    long liveBytes,
    long historyBytes,
    long snapshotBytes,
    long garbageBytes,
    long metadataBytes,
    long indexBytes,
    long otherBytes,
    long totalBytes,
    long savedByDeduplication,
    long savedByCompression,
    List<Holder> largestHistories) {

  /** A live or deleted file, and the bytes that only its history keeps. */
  public record Holder(VaultPath path, long bytes) {}
}
