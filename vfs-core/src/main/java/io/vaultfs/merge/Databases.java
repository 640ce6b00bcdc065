package io.vaultfs.merge;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.tree.Inode;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Settles a SQLite database and its log as one conflict. A log that is played over the other side's
 * database destroys it, though no single file is in conflict.
 */
record Databases(
    Side base, Side ours, Side theirs, ThreeWay comparer, Outcome outcome, Settlement settlement) {
  private static final int SMALLEST_PAGE_BYTES = 512;
  private static final List<String> LOG_ENDINGS = List.of("-wal", "-journal");
  private static final List<String> ALL_ENDINGS = List.of("", "-wal", "-journal", "-shm");

  /**
   * Adds the files that it settles to {@code decided}, and leaves those in it alone. Returns
   * whether they have written to any log.
   */
  boolean settle(Set<Ino> decided, String mark, BiConsumer<Conflict.Kind, Ino> onConflict) {
    List<Link> byThem = withChangedLog(theirs).toList();
    Set<Link> databases = new LinkedHashSet<>(byThem);
    withChangedLog(ours).forEach(databases::add);
    for (Link database : databases) {
      List<Ino> files =
          ALL_ENDINGS.stream()
              .flatMap(
                  ending ->
                      Stream.of(ours, theirs, base).map(side -> occupant(side, database, ending)))
              .filter(Objects::nonNull)
              .toList();
      if (files.stream().noneMatch(decided::contains) && isContested(database)) {
        onConflict.accept(Conflict.Kind.BOTH_CHANGED, files.get(0));
        Side winner = settlement == Settlement.THEIRS ? theirs : ours;
        files.forEach(ino -> outcome.set(ino, Outcome.Planned.on(winner, ino)));
        decided.addAll(files);
        if (settlement == Settlement.KEEP_BOTH) {
          copyTheirs(database, mark);
        }
      }
    }
    return !byThem.isEmpty();
  }

  /** The names of the databases whose log a side has written to. */
  private Stream<Link> withChangedLog(Side side) {
    return side.changed().stream()
        .flatMap(ino -> side.links(ino).stream())
        .flatMap(
            link ->
                LOG_ENDINGS.stream()
                    .filter(ending -> link.name().toString().endsWith(ending))
                    .flatMap(ending -> databaseOf(side, link, ending)));
  }

  private Stream<Link> databaseOf(Side side, Link log, String ending) {
    String name = log.name().toString();
    String stem = name.substring(0, name.length() - ending.length());
    return Stream.of(stem)
        .filter(each -> !Set.of("", ".", "..").contains(each))
        .map(each -> new Link(log.directory(), Name.of(each)))
        .filter(database -> hasWholePages(file(side, database, "")))
        .filter(database -> differ(side, base, database, ending));
  }

  private static boolean hasWholePages(@Nullable Inode file) {
    return file != null && file.content().size() % SMALLEST_PAGE_BYTES == 0;
  }

  private boolean isContested(Link database) {
    return differ(ours, base, database)
        && differ(theirs, base, database)
        && differ(ours, theirs, database);
  }

  private boolean differ(Side one, Side other, Link database) {
    return differ(one, other, database, "")
        || LOG_ENDINGS.stream().anyMatch(ending -> differ(one, other, database, ending));
  }

  /** An empty log is as good as none. */
  private boolean differ(Side one, Side other, Link database, String ending) {
    Inode here = file(one, database, ending);
    Inode there = file(other, database, ending);
    if (here == null || there == null) {
      return here != null || there != null;
    }
    return !comparer.hasSameContent(here, there);
  }

  private void copyTheirs(Link database, String mark) {
    Name marked = database.name().marked(mark);
    boolean fits = marked.length() + "-journal".length() <= Name.MAX_BYTES;
    Link copy = new Link(database.directory(), fits ? marked : Name.of("database" + mark));
    for (String ending : ALL_ENDINGS) {
      Inode inode = file(theirs, database, ending);
      if (inode != null) {
        outcome.addCopy(inode, with(copy, ending));
      }
    }
  }

  private static @Nullable Inode file(Side side, Link database, String ending) {
    Ino ino = occupant(side, database, ending);
    Inode inode = ino == null ? null : side.inode(ino);
    return inode != null && inode.isFile() && inode.content().size() > 0 ? inode : null;
  }

  private static @Nullable Ino occupant(Side side, Link database, String ending) {
    return database.name().length() + ending.length() > Name.MAX_BYTES
        ? null
        : side.occupant(with(database, ending));
  }

  private static Link with(Link database, String ending) {
    return new Link(database.directory(), Name.of(database.name() + ending));
  }
}
