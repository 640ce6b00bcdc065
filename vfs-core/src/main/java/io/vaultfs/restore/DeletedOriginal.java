package io.vaultfs.restore;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.DeletedFolders;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.PathHistory;
import io.vaultfs.store.Store;
import io.vaultfs.tree.Inode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * What the latest deletion at or below a path removed. Removing a folder takes many steps, so
 * deletions count as one while no pause between them is longer than {@link #MAX_PAUSE}.
 */
final class DeletedOriginal implements Original {
  private static final Duration MAX_PAUSE = Duration.ofSeconds(10);

  private final PathHistory place;
  private final Ino ino;
  private final Inode inode;
  private final DeletedFolders folders;
  private final Span span;

  private DeletedOriginal(
      PathHistory place, Ino ino, Inode inode, DeletedFolders folders, Span span) {
    this.place = place;
    this.ino = ino;
    this.inode = inode;
    this.folders = folders;
    this.span = span;
  }

  /** The times of the deletions that count. */
  private record Span(Instant first, Instant last) {
    static final Span ALL = new Span(Instant.MIN, Instant.MAX);

    /** All that a chain of short pauses joins to one time. */
    static Span around(Instant time, NavigableSet<Instant> times) {
      return new Span(
          reach(time, times.headSet(time, false).descendingSet()),
          reach(time, times.tailSet(time)));
    }

    private static Instant reach(Instant start, Iterable<Instant> others) {
      Instant end = start;
      for (Instant time : others) {
        if (Duration.between(end, time).abs().compareTo(MAX_PAUSE) > 0) {
          break;
        }
        end = time;
      }
      return end;
    }

    boolean contains(Instant time) {
      return !time.isBefore(first) && !time.isAfter(last);
    }
  }

  /** Empty if nothing has been deleted there whose name is still vacant. */
  static Optional<Original> find(PathHistory place, DeletedFolders folders, Store store) {
    NavigableSet<Instant> times = new TreeSet<>();
    of(place, folders, Span.ALL).ifPresent(all -> all.collectTimes(times, store));
    if (times.isEmpty()) {
      return Optional.empty();
    }
    // A folder goes after all that was in it, whatever the clock said. And a deletion that is dated
    // in the future was made under a wrong clock, so it comes last.
    Instant latest =
        place.live().isEmpty()
            ? place.deletions().get(0).time()
            : Objects.requireNonNullElse(times.floor(store.now().plus(MAX_PAUSE)), times.last());
    return of(place, folders, Span.around(latest, times)).map(Original.class::cast);
  }

  private static Optional<DeletedOriginal> of(
      PathHistory place, DeletedFolders folders, Span span) {
    if (place.live().isPresent()) {
      return place
          .live()
          .filter(Inode::isDirectory)
          .map(
              live ->
                  new DeletedOriginal(place, place.liveIno().orElseThrow(), live, folders, span));
    }
    return place.deletions().stream()
        .filter(each -> span.contains(each.time()))
        .findFirst()
        .map(last -> new DeletedOriginal(place, last.ino(), last.inode(), folders, span));
  }

  private void addOwnTime(Set<Instant> times) {
    if (place.live().isEmpty()) {
      times.add(place.deletions().get(0).time());
    }
  }

  private void collectTimes(Set<Instant> times, Store store) {
    addOwnTime(times);
    Walk.Visitor<Boolean> collector =
        (folder, name, original, path) -> {
          ((DeletedOriginal) original).addOwnTime(times);
          return original.inode().isDirectory() ? true : null;
        };
    // What is damaged is reported when it is to be restored.
    new Walk<>(new Omissions(store), collector).run(true, this, place.path(), () -> {});
  }

  @Override
  public Iterator<Entry> children(Runnable onDamage) {
    if (!inode.isDirectory()) {
      return Collections.emptyIterator();
    }
    // What a program has removed from a live ignored folder, such as .git, is meant to stay away.
    boolean live = place.live().isPresent();
    Set<Name> names =
        place.vacatedNames(
            each -> live ? each.kind() == FormerEntry.Kind.DELETED : each.isDeletion());
    names.addAll(folders.subfolders(place.path()));
    // All are found first, since restoring one changes what the others' places show.
    List<Entry> entries = new ArrayList<>();
    for (Name name : names) {
      try {
        of(place.child(name), folders, span)
            .ifPresent(child -> entries.add(new Entry(name, () -> child)));
      } catch (VfsException e) {
        entries.add(
            new Entry(
                name,
                () -> {
                  throw e;
                }));
      }
    }
    return entries.iterator();
  }

  @Override
  public Ino ino() {
    return ino;
  }

  @Override
  public Inode inode() {
    return inode;
  }

  @Override
  public boolean overwrites() {
    return false;
  }
}
