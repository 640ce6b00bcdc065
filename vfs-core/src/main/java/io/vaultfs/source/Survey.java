package io.vaultfs.source;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.SourceEntry;
import io.vaultfs.spi.SourceReader;
import io.vaultfs.support.Progress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/**
 * What a source has now. A place that cannot be read is noted, so that nothing there counts as
 * gone.
 */
final class Survey {
  /** Each folder before what is in it. */
  final List<SourceEntry> entries = new ArrayList<>();

  private final Set<VaultPath> unknown = new HashSet<>();

  Survey(
      SourceReader reader,
      List<Synced> manifest,
      boolean allowEmpty,
      Tally tally,
      Progress progress) {
    Set<VaultPath> mustNotBeEmpty = allowEmpty ? Set.of() : filledMountPoints(manifest);
    BiConsumer<VaultPath, VfsException> onFailure =
        (path, failure) -> {
          if (path.isRoot()) {
            throw failure;
          }
          unknown.add(path);
          tally.fail(path, requireNonNull(failure.getMessage()));
        };
    entries.add(reader.root());
    for (int i = 0; i < entries.size(); i++) {
      SourceEntry folder = entries.get(i);
      if (folder.isFolder()) {
        progress.report("looking at files", entries.size());
        try {
          List<SourceEntry> inside = reader.list(folder, onFailure);
          if (inside.isEmpty() && mustNotBeEmpty.contains(folder.path())) {
            throw new VfsException(
                Reason.NOT_FOUND,
                "it is empty, as if a disk were not mounted there; if all was deleted, pass --allow-empty");
          }
          entries.addAll(inside);
        } catch (VfsException e) {
          onFailure.accept(folder.path(), e);
        }
      }
    }
  }

  /** The source's root counts as one. */
  private static Set<VaultPath> filledMountPoints(List<Synced> manifest) {
    Set<VaultPath> points = new HashSet<>(Set.of(VaultPath.ROOT));
    manifest.stream()
        .filter(line -> line.stamp().mountPoint())
        .forEach(line -> points.add(line.path()));
    return manifest.stream()
        .filter(line -> !line.path().isRoot())
        .map(line -> line.path().parent())
        .filter(points::contains)
        .collect(Collectors.toSet());
  }

  /** Whether the path, or a folder above it, could not be read. */
  boolean isUnknown(VaultPath path) {
    for (VaultPath at = path; !at.isRoot() && !unknown.isEmpty(); at = at.parent()) {
      if (unknown.contains(at)) {
        return true;
      }
    }
    return false;
  }
}
