package io.vaultfs.merge;

import static java.util.Objects.requireNonNull;

import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.tree.Inode;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out a merge: first each file by itself, then the tree as a whole. For one use. */
final class Planner {
  private final Side base;
  private final Side ours;
  private final Side theirs;
  private final ContentStore contents;
  private final Settlement settlement;
  private final String mark;
  private final Outcome outcome;
  private final Set<Conflict> conflicts = new LinkedHashSet<>();

  /** {@code mark} goes into the names of their files when both are kept. */
  Planner(
      Side base,
      Side ours,
      Side theirs,
      ContentStore contents,
      Settlement settlement,
      String mark) {
    this.base = base;
    this.ours = ours;
    this.theirs = theirs;
    this.contents = contents;
    this.settlement = settlement;
    this.mark = mark;
    this.outcome = new Outcome(ours);
  }

  List<Conflict> conflicts() {
    return conflicts.stream().sorted(Comparator.comparing(Conflict::path)).toList();
  }

  /** {@code changed} has every inode that they may have changed. */
  Outcome plan(Set<Ino> changed, Runnable onFile) {
    List<Ino> added =
        changed.stream()
            .filter(
                ino ->
                    theirs.inode(ino) != null && base.inode(ino) == null && ours.inode(ino) == null)
            .toList();
    Side.topDown(theirs.tree(), added).forEach(this::joinIfBothAdded);
    for (Ino ino : changed.stream().map(theirs::shared).distinct().toList()) {
      onFile.run();
      merge(ino);
    }
    new Untangler(ours, theirs, outcome, settlement, mark, this::conflict).run();
    return outcome;
  }

  /** Two new folders of one name are one folder, and two new files are compared. */
  private void joinIfBothAdded(Ino ino) {
    Set<Link> links = theirs.links(ino);
    Ino twin = links.size() == 1 ? ours.occupant(links.iterator().next()) : null;
    if (twin != null
        && base.inode(twin) == null
        && theirs.inode(twin) == null
        && ours.links(twin).size() == 1
        && Side.isAlike(requireNonNull(ours.inode(twin)), requireNonNull(theirs.inode(ino)))) {
      theirs.identify(twin, ino);
    }
  }

  private void conflict(Conflict.Kind kind, Ino ino) {
    ours.path(ino)
        .or(() -> theirs.path(ino))
        .or(() -> base.path(ino))
        .ifPresent(path -> conflicts.add(new Conflict(kind, path)));
  }

  private void merge(Ino ino) {
    Inode was = base.inode(ino);
    Inode mine = ours.inode(ino);
    Inode other = theirs.inode(ino);
    ThreeWay merger = new ThreeWay(contents, settlement == Settlement.THEIRS);
    if (mine != null && other != null) {
      mergeBoth(ino, was, mine, other, merger);
    } else if (was == null) {
      if (other != null) {
        outcome.set(ino, Outcome.Fate.on(theirs, ino));
      }
    } else if (mine != null || other != null) {
      Side survivor = mine != null ? ours : theirs;
      boolean changed =
          merger.differs(was, requireNonNull(survivor.inode(ino)))
              || !survivor.links(ino).equals(base.links(ino));
      if (changed) {
        conflict(Conflict.Kind.CHANGED_AND_DELETED, ino);
      }
      boolean asTheirs =
          changed
              ? settlement == Settlement.THEIRS
                  || (settlement == Settlement.KEEP_BOTH && other != null)
              : other == null;
      if (asTheirs) {
        outcome.set(ino, Outcome.Fate.on(theirs, ino));
      }
    }
  }

  private void mergeBoth(Ino ino, @Nullable Inode was, Inode mine, Inode other, ThreeWay merger) {
    Inode merged = merger.merge(was, mine, other);
    Set<Link> links = mergeLinks(ino, mine.isDirectory());
    if (merger.clashed()) {
      conflict(was == null ? Conflict.Kind.SAME_NAME : Conflict.Kind.BOTH_CHANGED, ino);
      if (settlement == Settlement.KEEP_BOTH && !mine.isDirectory() && !links.isEmpty()) {
        Link link = links.iterator().next();
        outcome.addCopy(other, new Link(link.directory(), link.name().marked(mark)));
        merged = mine;
      }
    }
    outcome.set(
        ino, new Outcome.Fate(links.isEmpty() && !ino.equals(Ino.ROOT) ? null : merged, links));
  }

  private Set<Link> mergeLinks(Ino ino, boolean isFolder) {
    Set<Link> before = base.links(ino);
    Set<Link> mine = ours.links(ino);
    Set<Link> other = theirs.links(ino);
    Set<Link> merged = new LinkedHashSet<>(mine);
    merged.addAll(other);
    merged.removeIf(
        link -> before.contains(link) && !(mine.contains(link) && other.contains(link)));
    boolean bothLeftOne =
        before.stream().anyMatch(link -> !mine.contains(link) && !other.contains(link));
    boolean wentApart =
        !before.containsAll(mine)
            && !before.containsAll(other)
            && merged.size() > Math.max(mine.size(), other.size());
    // Each may have deleted another of a file's names, and neither has meant to delete the file.
    if ((wentApart && (bothLeftOne || isFolder)) || (merged.isEmpty() && !mine.isEmpty())) {
      conflict(
          merged.isEmpty() ? Conflict.Kind.CHANGED_AND_DELETED : Conflict.Kind.BOTH_MOVED, ino);
      return settlement == Settlement.THEIRS ? other : mine;
    }
    return merged;
  }
}
