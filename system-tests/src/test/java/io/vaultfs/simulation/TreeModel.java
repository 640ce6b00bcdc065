package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** What one branch must have. */
final class TreeModel {
  final NavigableMap<String, Entry> live = new TreeMap<>();

  /** Every content that was saved and has not been let go. Each must be live or in the history. */
  final Set<Bytes> kept = new LinkedHashSet<>();

  /** The last deletion at each path. */
  final Map<String, Deletion> deletions = new HashMap<>();

  /** Every content that has ever been in the history of a name. It bounds what a purge may take. */
  final NavigableMap<String, Set<Bytes>> pastOfName = new TreeMap<>();

  /**
   * The contents that this tree has had, or has turned down in a merge. A rollback forgets some.
   */
  final Set<Bytes> seen = new HashSet<>();

  /** The branch that this one was made from, or empty for the main tree. */
  String parent = "";

  /** What had been seen when the branch was made. */
  Set<Bytes> inherited = Set.of();

  /** How often each name's history has been added to. */
  private final Map<String, Integer> arrivals = new HashMap<>();

  record Deletion(Bytes bytes, Time.Stamp time) {}

  TreeModel copy() {
    TreeModel copy = new TreeModel();
    copy.live.putAll(live);
    copy.kept.addAll(kept);
    copy.deletions.putAll(deletions);
    copy.pastOfName.putAll(pastOfName);
    copy.arrivals.putAll(arrivals);
    copy.seen.addAll(seen);
    copy.parent = parent;
    copy.inherited = inherited;
    return copy;
  }

  /** A branch of this tree. It has the files, and the past stays with its parent. */
  TreeModel fork(String ownName) {
    TreeModel branch = new TreeModel();
    branch.adopt(live);
    branch.seen.addAll(seen);
    branch.parent = ownName;
    branch.inherited = Set.copyOf(seen);
    return branch;
  }

  /** Notes that what is at a path has been saved. */
  void saved(String path) {
    Entry entry = requireNonNull(live.get(path));
    if (entry.hasContent()) {
      seen.add(entry.bytes());
      addToPast(path, Set.of(entry.bytes()));
      if (!Paths.isIgnored(path)) {
        kept.add(entry.bytes());
      }
    }
  }

  void remove(String path, Time.Stamp now) {
    Entry entry = requireNonNull(live.remove(path));
    if (entry.hasContent() && !Paths.isIgnored(path)) {
      deletions.put(path, new Deletion(entry.bytes(), now));
    }
  }

  void move(String from, String to) {
    for (String path : List.copyOf(pastOfName.keySet())) {
      if (Paths.isWithin(path, from)) {
        addToPast(to + path.substring(from.length()), pastOf(path));
      }
    }
    for (String path : within(from)) {
      String moved = to + path.substring(from.length());
      live.put(moved, requireNonNull(live.remove(path)));
      saved(moved);
    }
  }

  /** Takes over what a command has made of the tree. */
  void adopt(NavigableMap<String, Entry> found) {
    Map<String, Entry> before = new TreeMap<>(live);
    live.clear();
    live.putAll(found);
    found.forEach(
        (path, entry) -> {
          if (entry.hasContent() && !entry.equals(before.get(path))) {
            // The command may have moved it here with its history.
            for (Set<Bytes> past : List.copyOf(pastOfName.values())) {
              if (past.contains(entry.bytes())) {
                addToPast(path, past);
              }
            }
            saved(path);
          }
        });
  }

  void addToPast(String path, Set<Bytes> more) {
    Set<Bytes> all = new HashSet<>(pastOf(path));
    all.addAll(more);
    pastOfName.put(path, all);
    arrivals.merge(path, 1, Integer::sum);
  }

  int arrivalsAt(String path) {
    return arrivals.getOrDefault(path, 0);
  }

  Set<Bytes> pastOf(String path) {
    return pastOfName.getOrDefault(path, Set.of());
  }

  /** All that has been in the history of a name at or below a path. */
  Set<Bytes> pastWithin(String top) {
    return pastOfName.keySet().stream()
        .filter(path -> Paths.isWithin(path, top))
        .flatMap(path -> pastOf(path).stream())
        .collect(Collectors.toSet());
  }

  /** The live paths at or below one, each folder before what is in it. */
  List<String> within(String top) {
    return live.keySet().stream().filter(path -> Paths.isWithin(path, top)).toList();
  }

  List<String> paths(Predicate<Entry> filter) {
    return live.entrySet().stream()
        .filter(each -> filter.test(each.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  boolean isFile(String path) {
    return live.containsKey(path) && live.get(path).isFile();
  }

  boolean isFolder(String path) {
    return path.equals("/") || (live.containsKey(path) && live.get(path).isFolder());
  }

  /** The live paths that have a content. */
  List<String> holders(Bytes bytes) {
    return paths(entry -> entry.isFile() && entry.bytes().equals(bytes));
  }
}
