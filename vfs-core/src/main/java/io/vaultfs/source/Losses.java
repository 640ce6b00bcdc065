package io.vaultfs.source;

import static java.util.Objects.requireNonNull;

import io.vaultfs.chunk.Hash;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.spi.SourceEntry;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Tells a source that was wiped, replaced or unplugged from one whose files were deleted or
 * changed. A file is lost if it is gone, or if another file with other bytes has its name. The
 * rules are in {@code docs/sources.md}.
 */
final class Losses {
  /** Fewer files than this may well have been saved anew, each under its old name. */
  private static final int SEVERAL = 3;

  private static final int MIN_FOR_THREE_QUARTERS = 5;
  private static final int MIN_FOR_HALF = 20;

  private final SourceListing listing;
  private final Pairing pairing;
  private final Manifest manifest;
  private final Function<SourceEntry, Hash> hasher;

  /** How much of a folder is held back. */
  private enum Verdict {
    NOTHING,
    /** As on an older copy of a disk. */
    MISSING_AND_OLDER,
    ALL
  }

  private record Suspect(ManifestLine folder, Verdict verdict) {}

  /** The files below a folder. */
  private static final class Count {
    long files;
    long missing;
    long replaced;

    void add(Count other) {
      files += other.files;
      missing += other.missing;
      replaced += other.replaced;
    }
  }

  Losses(
      SourceListing listing,
      Pairing pairing,
      Manifest manifest,
      Function<SourceEntry, Hash> hasher) {
    this.listing = listing;
    this.pairing = pairing;
    this.manifest = manifest;
    this.hasher = hasher;
  }

  /** The lines that are held back, of each folder that has most of those files again. */
  List<ManifestLine> returned() {
    return manifest.lines().stream()
        .filter(manifest::isHeld)
        .collect(Collectors.groupingBy(manifest::holder))
        .values()
        .stream()
        .filter(this::areMostlyBack)
        .flatMap(List::stream)
        .toList();
  }

  private boolean areMostlyBack(List<ManifestLine> lines) {
    List<ManifestLine> files = lines.stream().filter(line -> !isFolder(line)).toList();
    return files.isEmpty()
        || 2 * files.stream().filter(line -> !isLost(line)).count() > files.size();
  }

  /**
   * The lines to hold back from now on, each with the folder that is the reason. Lines that are
   * held or have {@code returned} do not count, or they would outweigh those of a second card.
   */
  Map<ManifestLine, ManifestLine> toHold(List<ManifestLine> returned) {
    Set<Long> back = new HashSet<>();
    returned.forEach(line -> back.add(line.number()));
    Map<Long, Suspect> suspects = suspects();
    Map<ManifestLine, ManifestLine> held = new LinkedHashMap<>();
    if (suspects.isEmpty()) {
      return held;
    }
    Deque<Suspect> above = new ArrayDeque<>();
    for (ManifestLine line :
        manifest.lines().stream().sorted(Comparator.comparing(ManifestLine::path)).toList()) {
      while (!above.isEmpty() && !line.path().startsWith(above.getFirst().folder.path())) {
        above.pop();
      }
      if (suspects.containsKey(line.number())) {
        above.push(suspects.get(line.number()));
      }
      if ((!manifest.isHeld(line) || back.contains(line.number()))
          && !listing.isUnknown(line.path())) {
        above.stream()
            .filter(suspect -> isHeldBy(suspect.verdict, line))
            .findFirst()
            .ifPresent(suspect -> held.put(line, suspect.folder));
      }
    }
    return held;
  }

  private boolean isHeldBy(Verdict verdict, ManifestLine line) {
    SourceEntry now = pairing.after(line);
    if (now == null) {
      return true;
    }
    return verdict == Verdict.ALL
        ? !now.path().equals(line.path()) || isLost(line)
        : now.times().modified().isBefore(line.modified()) && isLost(line);
  }

  /** By the folder's number. Inner folders come first, and their files count for no outer one. */
  private Map<Long, Suspect> suspects() {
    Map<Long, Suspect> suspects = new HashMap<>();
    if (manifest.lines().stream().allMatch(this::isSameFile)) {
      return suspects;
    }
    Map<VaultPath, ManifestLine> folders = new HashMap<>();
    NavigableMap<VaultPath, Count> counts = new TreeMap<>();
    for (ManifestLine line : manifest.lines()) {
      if (isFolder(line)) {
        folders.put(line.path(), line);
      } else if (!manifest.isHeld(line) && !listing.isUnknown(line.path())) {
        Count count = counts.computeIfAbsent(line.path().parent(), path -> new Count());
        count.files++;
        count.missing += pairing.after(line) == null ? 1 : 0;
        count.replaced += pairing.after(line) != null && isLost(line) ? 1 : 0;
      }
    }
    while (!counts.isEmpty()) {
      Map.Entry<VaultPath, Count> last = requireNonNull(counts.pollLastEntry());
      ManifestLine folder = folders.get(last.getKey());
      Verdict verdict = judge(folder, last.getValue());
      if (folder != null && verdict != Verdict.NOTHING) {
        suspects.put(folder.number(), new Suspect(folder, verdict));
      } else if (!last.getKey().isRoot()) {
        counts.computeIfAbsent(last.getKey().parent(), path -> new Count()).add(last.getValue());
      }
    }
    return suspects;
  }

  private Verdict judge(@Nullable ManifestLine folder, Count count) {
    long lost = count.missing + count.replaced;
    if (folder == null || lost == 0) {
      return Verdict.NOTHING;
    }
    SourceEntry now = pairing.after(folder);
    boolean isAnother = now == null || !now.identity().equals(folder.stamp().identity());
    boolean isDisk =
        folder.path().isRoot() || folder.stamp().mountPoint() || (now != null && now.mountPoint());
    if (!isDisk) {
      return now != null && isAnother && lost > 1 && 2 * lost > count.files
          ? Verdict.ALL
          : Verdict.NOTHING;
    }
    if (count.missing == count.files
        || (lost == count.files && lost >= SEVERAL)
        || (lost >= MIN_FOR_THREE_QUARTERS && 4 * lost > 3 * count.files)
        || (lost >= MIN_FOR_HALF && 2 * lost > count.files)
        || (isAnother && 2 * lost >= count.files)) {
      return Verdict.ALL;
    }
    return isAnother ? Verdict.MISSING_AND_OLDER : Verdict.NOTHING;
  }

  private static boolean isFolder(ManifestLine line) {
    return line.type() == FileType.DIRECTORY;
  }

  private boolean isSameFile(ManifestLine line) {
    SourceEntry now = pairing.after(line);
    return now != null && now.identity().equals(line.stamp().identity());
  }

  boolean isLost(ManifestLine line) {
    SourceEntry now = pairing.after(line);
    return now == null
        || (line.type() == FileType.FILE
            && !isSameFile(line)
            && (now.size() != line.size() || !hasher.apply(now).equals(line.hash())));
  }
}
