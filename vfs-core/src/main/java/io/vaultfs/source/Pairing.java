package io.vaultfs.source;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.spi.SourceEntry;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells which line of the manifest each entry of the source continues. A held one never moves. */
final class Pairing {
  private final Map<VaultPath, ManifestLine> pairs = new HashMap<>();

  /** The same the other way round, by the line's number. */
  private final Map<Long, SourceEntry> entries = new HashMap<>();

  /** The lines that no entry has taken, by number. */
  private final Map<Long, ManifestLine> free = new LinkedHashMap<>();

  /** {@code hasher} reads a file, and is asked only if one of its size has vanished. */
  Pairing(SourceListing listing, Manifest manifest, Function<SourceEntry, Hash> hasher) {
    Map<VaultPath, ManifestLine> byPath = new HashMap<>();
    for (ManifestLine line : manifest.lines()) {
      free.put(line.number(), line);
      byPath.put(line.path(), line);
    }
    pair(
        listing,
        entry ->
            Stream.ofNullable(byPath.get(entry.path()))
                .filter(
                    line ->
                        entry.path().isRoot() || line.stamp().identity().equals(entry.identity())));
    free.values().removeIf(line -> listing.isUnknown(line.path()));
    if (free.isEmpty()) {
      return;
    }
    Map<String, List<ManifestLine>> byIdentity =
        free.values().stream()
            .filter(line -> !manifest.isHeld(line))
            .collect(Collectors.groupingBy(line -> line.stamp().identity()));
    byIdentity.remove("");
    pair(
        listing,
        entry ->
            byIdentity.getOrDefault(entry.identity(), List.of()).stream()
                .filter(
                    line ->
                        !(isBackupName(entry.path(), line.path()) && listing.has(line.path()))));
    pair(listing, entry -> Stream.ofNullable(byPath.get(entry.path())));
    Map<Long, List<ManifestLine>> bySize =
        free.values().stream()
            .filter(line -> line.type() == FileType.FILE && line.size() > 0)
            .filter(line -> !manifest.isHeld(line))
            .collect(Collectors.groupingBy(ManifestLine::size));
    pair(
        listing,
        entry -> {
          List<ManifestLine> alike =
              entry.file().type() == FileType.FILE
                  ? bySize.getOrDefault(entry.size(), List.of())
                  : List.of();
          Hash hash = alike.isEmpty() ? ManifestLine.NO_HASH : hasher.apply(entry);
          return alike.stream().filter(line -> line.hash().equals(hash));
        });
  }

  /** An editor that saves by moving F to F~ and writing F anew has not renamed the file. */
  private static boolean isBackupName(VaultPath now, VaultPath before) {
    return now.parent().equals(before.parent())
        && now.name().toString().startsWith(before.name().toString());
  }

  private void pair(SourceListing listing, Function<SourceEntry, Stream<ManifestLine>> candidates) {
    for (SourceEntry entry : listing.entries) {
      if (!pairs.containsKey(entry.path())) {
        candidates
            .apply(entry)
            .filter(line -> line.type() == entry.file().type() && free.containsKey(line.number()))
            .findFirst()
            .ifPresent(
                line -> {
                  pairs.put(entry.path(), free.remove(line.number()));
                  entries.put(line.number(), entry);
                });
      }
    }
  }

  @Nullable ManifestLine before(SourceEntry entry) {
    return pairs.get(entry.path());
  }

  @Nullable SourceEntry after(ManifestLine line) {
    return entries.get(line.number());
  }

  /** If the line was paired with another path, it has vanished after all, and that path is new. */
  void undoMove(ManifestLine line) {
    SourceEntry entry = after(line);
    if (entry != null && !entry.path().equals(line.path())) {
      undo(line);
    }
  }

  /** The line has vanished after all, and the entry that it was paired with is new. */
  void undo(ManifestLine line) {
    SourceEntry entry = entries.remove(line.number());
    if (entry != null) {
      pairs.remove(entry.path());
      free.put(line.number(), line);
    }
  }

  /** What the source no longer has, each before the folder that held it. */
  List<ManifestLine> vanished() {
    return free.values().stream()
        .sorted(Comparator.comparing(ManifestLine::path).reversed())
        .toList();
  }
}
