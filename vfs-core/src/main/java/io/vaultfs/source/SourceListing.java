package io.vaultfs.source;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.spi.SourceReader;
import io.vaultfs.support.Progress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * What a source has now. A place that cannot be read is noted, so that nothing there counts as
 * gone.
 */
final class SourceListing {
  /** Each folder before what is in it. */
  final List<SourceEntry> entries = new ArrayList<>();

  private final SourceReader reader;
  private final SyncCounts counts;
  private final Progress progress;
  private final Set<VaultPath> paths = new HashSet<>();

  /** None is below another. */
  private final NavigableSet<VaultPath> unknown = new TreeSet<>();

  SourceListing(SourceReader reader, SyncCounts counts, Progress progress) {
    this.reader = reader;
    this.counts = counts;
    this.progress = progress;
    entries.add(reader.root());
    for (int i = 0; i < entries.size(); i++) {
      SourceEntry folder = entries.get(i);
      paths.add(folder.path());
      if (folder.isFolder()) {
        progress.report("looking at files", entries.size());
        try {
          entries.addAll(reader.list(folder, this::fail));
        } catch (VfsException e) {
          fail(folder.path(), e);
        }
      }
    }
  }

  private void fail(VaultPath path, VfsException failure) {
    if (path.isRoot()) {
      throw failure;
    }
    if (!isUnknown(path)) {
      for (VaultPath below = unknown.higher(path);
          below != null && below.startsWith(path);
          below = unknown.higher(path)) {
        unknown.remove(below);
      }
      unknown.add(path);
    }
    counts.fail(path, requireNonNull(failure.getMessage()));
  }

  /** Asks for each file that has not been listed, and fails if the source has it after all. */
  void findUnlisted(List<ManifestLine> lines) {
    Runnable onFile = progress.counter("looking for missing files");
    for (ManifestLine line : lines) {
      if (line.type() != FileType.DIRECTORY && !has(line.path()) && !isUnknown(line.path())) {
        onFile.run();
        if (reader.hasUnlisted(line.path())) {
          throw new VfsException(
              Reason.BUSY, "its listing is not whole, as it lacks " + line.path() + "; sync again");
        }
      }
    }
  }

  boolean has(VaultPath path) {
    return paths.contains(path);
  }

  boolean isEmpty() {
    return entries.size() == 1 && unknown.isEmpty();
  }

  /** Whether the path, or a folder above it, could not be read. */
  boolean isUnknown(VaultPath path) {
    VaultPath nearest = unknown.floor(path);
    return nearest != null && path.startsWith(nearest);
  }
}
