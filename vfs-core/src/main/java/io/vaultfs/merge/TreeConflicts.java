package io.vaultfs.merge;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Makes a whole tree out of files that were settled one by one. Where they do not fit together, the
 * files involved are placed as on the side that wins. That side is a whole tree, so this comes to
 * an end.
 */
record TreeConflicts(
    Side ours,
    Side theirs,
    Outcome outcome,
    Settlement settlement,
    String mark,
    BiConsumer<Conflict.Kind, Ino> onConflict) {
  void run() {
    boolean again = true;
    while (again) {
      again = mendLostFolders() || mendCycles() || mendNames();
    }
  }

  private Side winner() {
    return settlement == Settlement.THEIRS ? theirs : ours;
  }

  /** Whatever has a name must have a folder for it. */
  private boolean mendLostFolders() {
    boolean mended = false;
    for (Ino ino : List.copyOf(outcome.plans().keySet())) {
      List<Ino> suspects = outcome.of(ino).inode() == null ? ours.children(ino) : List.of(ino);
      for (Ino child : suspects) {
        for (Link link : outcome.of(child).links()) {
          if (outcome.of(link.directory()).inode() == null) {
            mendLostFolder(link.directory(), child);
            mended = true;
          }
        }
      }
    }
    return mended;
  }

  private void mendLostFolder(Ino folder, Ino child) {
    onConflict.accept(Conflict.Kind.CHANGED_AND_DELETED, child);
    if (settlement == Settlement.KEEP_BOTH) {
      outcome.placeAsOn(ours.inode(folder) != null ? ours : theirs, folder);
    } else {
      outcome.placeAsOn(winner(), winner().inode(folder) != null ? folder : child);
    }
  }

  private boolean mendCycles() {
    boolean mended = false;
    for (Ino ino : List.copyOf(outcome.plans().keySet())) {
      Outcome.Planned planned = outcome.of(ino);
      if (planned.inode() != null
          && planned.inode().isDirectory()
          && !planned.links().equals(ours.links(ino))) {
        Set<Ino> loop = outcome.above(ino);
        if (loop.contains(ino)) {
          onConflict.accept(Conflict.Kind.CYCLE, ino);
          loop.stream()
              .filter(each -> settlement != Settlement.KEEP_BOTH || ours.inode(each) != null)
              .forEach(each -> outcome.placeAsOn(winner(), each));
          mended = true;
        }
      }
    }
    return mended;
  }

  private boolean mendNames() {
    Map<Link, Set<Ino>> claims = new LinkedHashMap<>();
    outcome
        .plans()
        .forEach(
            (ino, planned) ->
                planned
                    .links()
                    .forEach(
                        link ->
                            claims.computeIfAbsent(link, key -> new LinkedHashSet<>()).add(ino)));
    boolean mended = false;
    for (Map.Entry<Link, Set<Ino>> claim : claims.entrySet()) {
      Link link = claim.getKey();
      Set<Ino> rivals = claim.getValue();
      Optional.ofNullable(ours.occupant(link)).ifPresent(rivals::add);
      rivals.removeIf(ino -> !outcome.of(ino).links().contains(link));
      if (rivals.size() > 1) {
        Ino keeper =
            Optional.ofNullable(winner().occupant(link))
                .filter(rivals::contains)
                .orElse(rivals.iterator().next());
        rivals.stream().filter(ino -> !ino.equals(keeper)).forEach(ino -> giveWay(ino, link));
        mended = true;
      }
    }
    return mended;
  }

  private void giveWay(Ino ino, Link link) {
    onConflict.accept(Conflict.Kind.SAME_NAME, ino);
    if (settlement != Settlement.KEEP_BOTH) {
      outcome.placeAsOn(winner(), ino);
      return;
    }
    Outcome.Planned planned = outcome.of(ino);
    Link other = new Link(link.directory(), link.name().marked(mark));
    for (int number = 2;
        other.equals(link) || ours.occupant(other) != null || planned.links().contains(other);
        number++) {
      other = new Link(link.directory(), link.name().marked(mark + " " + number));
    }
    Set<Link> links = new LinkedHashSet<>(planned.links());
    links.remove(link);
    links.add(other);
    outcome.set(ino, new Outcome.Planned(planned.inode(), links));
  }
}
