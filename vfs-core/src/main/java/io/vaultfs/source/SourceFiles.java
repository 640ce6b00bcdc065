package io.vaultfs.source;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.spi.SourceReader;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Xattrs;
import java.util.HashMap;
import java.util.Map;

/** Reads the files of a source and counts the bytes. For one sync. */
final class SourceFiles {
  private final CoreServices core;
  private final LiveTree live;
  private final SourceReader reader;
  private final SyncCounts counts;
  private final Progress progress;
  private final Map<VaultPath, Hash> hashes = new HashMap<>();

  SourceFiles(
      CoreServices core, LiveTree live, SourceReader reader, SyncCounts counts, Progress progress) {
    this.core = core;
    this.live = live;
    this.reader = reader;
    this.counts = counts;
    this.progress = progress;
  }

  IncomingFile read(SourceEntry file) {
    return IncomingFile.read(core, live, reader, file, this::count);
  }

  private void count(long bytes) {
    counts.bytesRead += bytes;
    progress.report("MiB read", counts.bytesRead >> 20);
  }

  /** Reads the file the first time, and keeps none of it. */
  Hash hashOf(SourceEntry file) {
    if (file.file().type() != FileType.FILE) {
      return ManifestLine.NO_HASH;
    }
    return hashes.computeIfAbsent(
        file.path(),
        path -> {
          DataHash hash = new DataHash();
          reader.read(
              file,
              (offset, bytes) -> {
                count(bytes.length);
                hash.add(offset, bytes, bytes.length);
              });
          return hash.finish();
        });
  }

  boolean isHashed(SourceEntry file) {
    return hashes.containsKey(file.path());
  }

  Xattrs xattrsOf(SourceEntry entry) {
    Xattrs xattrs = Xattrs.NONE;
    for (Map.Entry<String, String> each : reader.xattrs(entry).entrySet()) {
      if (Xattrs.isSupported(each.getKey())) {
        xattrs =
            xattrs.with(
                each.getKey(), ByteText.encode(each.getValue()), XattrMode.CREATE_OR_REPLACE);
      }
    }
    return xattrs;
  }
}
