package io.vaultfs.merge;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.tree.FolderValues;
import io.vaultfs.tree.HistoryRef;
import io.vaultfs.tree.Inode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Settles each contested repository as one conflict, by taking all of it from one side. */
final class WholeFolders {
  private final Side base;
  private final Side ours;
  private final Side theirs;
  private final Outcome outcome;
  private final Settlement settlement;
  private final Map<Ino, Repositories.Contested> byTop = new TreeMap<>();
  private final Map<Side, FolderValues<Optional<Ino>>> tops = new HashMap<>();

  WholeFolders(
      Side base,
      Side ours,
      Side theirs,
      Outcome outcome,
      Settlement settlement,
      List<Repositories.Contested> contested) {
    this.base = base;
    this.ours = ours;
    this.theirs = theirs;
    this.outcome = outcome;
    this.settlement = settlement;
    contested.forEach(each -> byTop.put(each.top(), each));
    for (Side side : List.of(base, ours, theirs)) {
      tops.put(side, side.outermost(folder -> byTop.containsKey(side.shared(folder.ino()))));
    }
  }

  /** Returns the files that it has settled. {@code mark} goes into the name of a copy. */
  Set<Ino> settle(String mark, BiConsumer<Conflict.Kind, Ino> onConflict) {
    Set<Ino> decided = new HashSet<>();
    if (byTop.isEmpty()) {
      return decided;
    }
    Stream.concat(theirs.changed().stream(), ours.changed().stream())
        .distinct()
        .forEach(
            ino ->
                topAbove(ino)
                    .filter(top -> !isOutsideForLoser(ino, top))
                    .ifPresent(
                        top -> {
                          take(ino, winner(top));
                          decided.add(ino);
                        }));
    byTop.forEach(
        (top, each) -> {
          // One that lies within another goes with that.
          if (topAbove(top).isPresent()) {
            return;
          }
          if (ours.inode(top) == null || theirs.inode(top) == null) {
            onConflict.accept(Conflict.Kind.CHANGED_AND_DELETED, top);
            take(top, winner(top));
            decided.add(top);
            return;
          }
          onConflict.accept(Conflict.Kind.BOTH_CHANGED, top);
          if (settlement == Settlement.KEEP_BOTH && each.weWorked() && each.theyWorked()) {
            Link link = ours.links(top).iterator().next();
            copyTheirs(top, new Link(link.directory(), link.name().marked(mark)));
          }
        });
    return decided;
  }

  private Side winner(Ino top) {
    if (settlement != Settlement.KEEP_BOTH) {
      return settlement == Settlement.THEIRS ? theirs : ours;
    }
    Repositories.Contested contested = requireNonNull(byTop.get(top));
    boolean onlyTheyWorked = contested.theyWorked() && !contested.weWorked();
    return ours.inode(top) == null || (onlyTheyWorked && theirs.inode(top) != null) ? theirs : ours;
  }

  private Side other(Side side) {
    return side.equals(ours) ? theirs : ours;
  }

  /** The winner alone has brought it into the folder, so the loser's edits of it still count. */
  private boolean isOutsideForLoser(Ino ino, Ino top) {
    Side loser = other(winner(top));
    Set<Link> links = loser.links(ino);
    return !links.isEmpty()
        && links.equals(base.links(ino))
        && links.stream().allMatch(link -> topOf(loser, link).isEmpty());
  }

  private Optional<Ino> topAbove(Ino ino) {
    return Stream.of(ours, theirs, base)
        .flatMap(side -> side.links(ino).stream().flatMap(link -> topOf(side, link).stream()))
        .findFirst();
  }

  private Optional<Ino> topOf(Side side, Link link) {
    return requireNonNull(tops.get(side)).of(side.actual(link.directory())).flatMap(top -> top);
  }

  /**
   * The names that the loser has made or removed outside the folder are no part of the conflict.
   */
  private void take(Ino ino, Side winner) {
    Side loser = other(winner);
    Set<Link> links = new LinkedHashSet<>(winner.links(ino));
    Set<Link> before = base.links(ino);
    Set<Link> losers = loser.links(ino);
    Inode lost = loser.inode(ino);
    if (lost != null && !lost.isDirectory()) {
      for (Link link : losers) {
        if (topOf(loser, link).isEmpty() && !before.contains(link) && !links.contains(link)) {
          outcome.addCopy(lost, link);
        }
      }
    }
    if (links.stream().anyMatch(link -> topOf(winner, link).isPresent())) {
      links.removeIf(
          link -> topOf(winner, link).isEmpty() && before.contains(link) && !losers.contains(link));
    }
    outcome.set(ino, new Outcome.Planned(winner.inode(ino), links));
  }

  private void copyTheirs(Ino top, Link link) {
    Map<Ino, Ino> copies = new HashMap<>();
    Deque<Ino> folders = new ArrayDeque<>();
    BiConsumer<Ino, Link> copy =
        (actual, name) -> {
          Inode inode = theirs.tree().inode(actual);
          Ino made = copies.get(actual);
          if (made == null) {
            // A folder's history would give the copy the deleted files of the original.
            copies.put(
                actual,
                outcome.addCopy(
                    inode.isDirectory() ? inode.withHistoryRef(HistoryRef.NONE) : inode, name));
            if (inode.isDirectory()) {
              folders.add(actual);
            }
          } else if (!inode.isDirectory()) {
            outcome.addLink(made, name);
          }
        };
    copy.accept(theirs.actual(top), link);
    while (!folders.isEmpty()) {
      Ino folder = folders.pop();
      Ino made = requireNonNull(copies.get(folder));
      theirs
          .tree()
          .forEachChild(folder, child -> copy.accept(child.ino(), new Link(made, child.name())));
    }
  }
}
