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
  private final Map<VaultPath, Synced> pairs = new HashMap<>();

  /** The same the other way round, by the line's number. */
  private final Map<Long, SourceEntry> entries = new HashMap<>();

  /** The lines that no entry has taken, by number. */
  private final Map<Long, Synced> free = new LinkedHashMap<>();

  /** {@code hasher} reads a file, and is asked only if one of its size has vanished. */
  Pairing(Survey survey, Manifest manifest, Function<SourceEntry, Hash> hasher) {
    Map<VaultPath, Synced> byPath = new HashMap<>();
    for (Synced line : manifest.lines()) {
      free.put(line.number(), line);
      byPath.put(line.path(), line);
    }
    pair(
        survey,
        entry ->
            Stream.ofNullable(byPath.get(entry.path()))
                .filter(
                    line ->
                        entry.path().isRoot() || line.stamp().identity().equals(entry.identity())));
    free.values().removeIf(line -> survey.isUnknown(line.path()));
    if (free.isEmpty()) {
      return;
    }
    Map<String, List<Synced>> byIdentity =
        free.values().stream()
            .filter(line -> !manifest.isHeld(line))
            .collect(Collectors.groupingBy(line -> line.stamp().identity()));
    byIdentity.remove("");
    pair(
        survey,
        entry ->
            byIdentity.getOrDefault(entry.identity(), List.of()).stream()
                .filter(
                    line -> !(isBackupName(entry.path(), line.path()) && survey.has(line.path()))));
    pair(survey, entry -> Stream.ofNullable(byPath.get(entry.path())));
    Map<Long, List<Synced>> bySize =
        free.values().stream()
            .filter(line -> line.type() == FileType.FILE && line.size() > 0)
            .filter(line -> !manifest.isHeld(line))
            .collect(Collectors.groupingBy(Synced::size));
    pair(
        survey,
        entry -> {
          List<Synced> alike =
              entry.file().type() == FileType.FILE
                  ? bySize.getOrDefault(entry.size(), List.of())
                  : List.of();
          Hash hash = alike.isEmpty() ? Synced.NO_HASH : hasher.apply(entry);
          return alike.stream().filter(line -> line.hash().equals(hash));
        });
  }

  /** An editor that saves by moving F to F~ and writing F anew has not renamed the file. */
  private static boolean isBackupName(VaultPath now, VaultPath before) {
    return now.parent().equals(before.parent())
        && now.name().toString().startsWith(before.name().toString());
  }

  private void pair(Survey survey, Function<SourceEntry, Stream<Synced>> candidates) {
    for (SourceEntry entry : survey.entries) {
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

  @Nullable Synced before(SourceEntry entry) {
    return pairs.get(entry.path());
  }

  @Nullable SourceEntry after(Synced line) {
    return entries.get(line.number());
  }

  /** If the line was paired with another path, it has vanished after all, and that path is new. */
  void undoMove(Synced line) {
    SourceEntry entry = after(line);
    if (entry != null && !entry.path().equals(line.path())) {
      undo(line);
    }
  }

  /** The line has vanished after all, and the entry that it was paired with is new. */
  void undo(Synced line) {
    SourceEntry entry = entries.remove(line.number());
    if (entry != null) {
      pairs.remove(entry.path());
      free.put(line.number(), line);
    }
  }

  /** What the source no longer has, each before the folder that held it. */
  List<Synced> vanished() {
    return free.values().stream().sorted(Comparator.comparing(Synced::path).reversed()).toList();
  }
}
