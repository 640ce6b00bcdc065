package io.vaultfs.restore;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.history.DeletedFolders;
import io.vaultfs.history.Place;
import io.vaultfs.history.Vacancy;
import io.vaultfs.tree.Inode;
import java.time.Duration;
import java.time.Instant;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * What the latest deletion at or below a path removed. Removing a folder takes many steps, so
 * deletions count as one while no pause between them is longer than {@link #MAX_PAUSE}.
 */
final class DeletedOriginal implements Original {
  private static final Duration MAX_PAUSE = Duration.ofSeconds(10);

  private final Place place;
  private final Ino ino;
  private final Inode inode;
  private final DeletedFolders folders;
  private final Instant since;

  private DeletedOriginal(
      Place place, Ino ino, Inode inode, DeletedFolders folders, Instant since) {
    this.place = place;
    this.ino = ino;
    this.inode = inode;
    this.folders = folders;
    this.since = since;
  }

  /** Empty if nothing has been deleted there whose name is still vacant. */
  static Optional<Original> find(Place place, DeletedFolders folders) {
    NavigableSet<Instant> times = new TreeSet<>();
    of(place, folders, Instant.MIN).ifPresent(all -> all.collectTimes(times));
    if (times.isEmpty()) {
      return Optional.empty();
    }
    Instant since = times.last();
    for (Instant time : times.descendingSet()) {
      if (time.plus(MAX_PAUSE).isBefore(since)) {
        break;
      }
      since = time;
    }
    return of(place, folders, since).map(Original.class::cast);
  }

  private static Optional<DeletedOriginal> of(Place place, DeletedFolders folders, Instant since) {
    if (place.live().isPresent()) {
      return place
          .live()
          .filter(Inode::isDirectory)
          .map(
              live ->
                  new DeletedOriginal(place, place.liveIno().orElseThrow(), live, folders, since));
    }
    return place.deletions().stream()
        .findFirst()
        .filter(last -> !last.time().isBefore(since))
        .map(last -> new DeletedOriginal(place, last.ino(), last.inode(), folders, since));
  }

  private void collectTimes(Set<Instant> times) {
    if (place.live().isEmpty()) {
      times.add(place.deletions().get(0).time());
    }
    children(child -> child.collectTimes(times));
  }

  private void children(Consumer<DeletedOriginal> action) {
    if (!inode.isDirectory()) {
      return;
    }
    // What a program has removed from a live ignored folder, such as .git, is meant to stay away.
    boolean live = place.live().isPresent();
    Set<Name> names =
        place.vacatedNames(each -> live ? each.kind() == Vacancy.Kind.DELETED : each.isDeletion());
    names.addAll(folders.subfolders(place.path()));
    // All are found first, since restoring one changes what the others' places show.
    names.stream()
        .flatMap(name -> of(place.child(name), folders, since).stream())
        .toList()
        .forEach(action);
  }

  @Override
  public void forEachChild(BiConsumer<Name, Original> action) {
    children(child -> action.accept(child.place.path().name(), child));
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
