package io.vaultfs.maintenance;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.PathHistory;
import io.vaultfs.maintenance.PurgeEntries.Entry;
import io.vaultfs.store.Key;
import io.vaultfs.store.Row;
import io.vaultfs.tree.Tree;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a path names: all that is live or deleted at or below it, and the entries that it had. */
final class PurgeNames {
  /** Live names, each after the folder that holds it. */
  final Map<Link, Ino> links = new LinkedHashMap<>();

  final Map<Key, FormerEntry> formerEntries = new HashMap<>();

  /** The entries that the path itself has led to, also in its folder under other names. */
  final Set<Entry> entries = new HashSet<>();

  /** Those of them that went elsewhere with a folder above the path. */
  final Set<Entry> carriedOff = new HashSet<>();

  private final PurgeEntries past;

  /**
   * A folder on the way to the path.
   *
   * @param own whether it ended up there, so that all its past counts, whatever it was called
   * @param from the first commit in which it was there
   * @param to the first in which it no longer was
   */
  private record Step(Ino folder, boolean own, long from, long to) {
    static Step own(Ino folder) {
      return new Step(folder, true, 0, Long.MAX_VALUE);
    }
  }

  private record Visit(PathHistory place, @Nullable Ino parent) {}

  PurgeNames(Tree tree, PurgeEntries past, VaultPath path) {
    this.past = past;
    PathHistory place = PathHistory.of(tree, VaultPath.ROOT);
    Set<Step> steps = Set.of(Step.own(Ino.ROOT));
    for (Name name : path.parent().names()) {
      place = place.child(name);
      steps = follow(steps, name, place);
    }
    findEntries(steps, path.name());
    collect(new Visit(place.child(path.name()), place.liveIno().orElse(null)));
  }

  private Set<Step> follow(Set<Step> steps, Name name, PathHistory place) {
    Set<Step> next = new HashSet<>();
    for (Step step : steps) {
      for (Entry entry : past.at(new Link(step.folder, name))) {
        Entry shared = during(step, entry);
        if (step.own && past.isLast(entry)) {
          next.add(Step.own(entry.ino()));
        } else if (past.lastState(shared).isPresent()) {
          next.add(new Step(entry.ino(), false, shared.born(), shared.died()));
        }
      }
    }
    place.deletions().forEach(deletion -> next.add(Step.own(deletion.ino())));
    return next;
  }

  private static Entry during(Step step, Entry entry) {
    return new Entry(
        entry.link(),
        entry.ino(),
        Math.max(step.from, entry.born()),
        Math.min(step.to, entry.died()));
  }

  private void findEntries(Set<Step> steps, Name name) {
    Set<Entry> stayed = new HashSet<>();
    for (Step step : steps) {
      for (Entry entry : past.at(new Link(step.folder, name))) {
        if (step.own || past.lastState(during(step, entry)).isPresent()) {
          entries.add(entry);
          if (step.own || (!entry.isLive() && !past.isAnyKept(step.to, entry.died()))) {
            stayed.add(entry);
          }
        }
      }
    }
    entries.stream().filter(entry -> !stayed.contains(entry)).forEach(carriedOff::add);
  }

  private void collect(Visit top) {
    Deque<Visit> pending = new ArrayDeque<>(List.of(top));
    while (!pending.isEmpty()) {
      Visit visit = pending.pop();
      PathHistory place = visit.place;
      Ino ino = place.liveIno().orElse(null);
      // Folders that were deleted from within each other would lead round for ever.
      boolean isNew =
          ino != null
              && links.put(new Link(requireNonNull(visit.parent), place.path().name()), ino)
                  == null;
      for (Row<FormerEntry> row : place.formerEntries()) {
        isNew |= formerEntries.put(row.key(), row.value()) == null;
      }
      if (isNew) {
        Set<Name> names = place.vacatedNames(former -> true);
        place.forEachLiveChild(child -> names.add(child.name()));
        names.forEach(name -> pending.push(new Visit(place.child(name), ino)));
      }
    }
  }
}
