package io.vaultfs.merge;

import static java.util.Objects.requireNonNull;

import io.vaultfs.content.ContentStore;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.restore.MemoryBudget;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Locator;
import io.vaultfs.tree.Tree;
import java.util.Collections;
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
  private final PutAsideFinder ourAside;
  private final PutAsideFinder theirAside;
  private final ContentStore contents;
  private final Settlement settlement;
  private final String mark;
  private final MemoryBudget budget = new MemoryBudget(Plan.WAY_OUT);
  private final Outcome outcome;
  private final Set<Conflict> conflicts = new LinkedHashSet<>();

  /** A tree, with every inode in which it may differ from the base. */
  record Changed(Tree tree, Set<Ino> inodes) {}

  /** {@code mark} goes into the names of their files when both are kept. */
  Planner(
      Tree common,
      Changed mine,
      Changed other,
      ContentStore contents,
      Settlement settlement,
      String mark) {
    this.base = new Side(common);
    this.ourAside = new PutAsideFinder(common, mine.tree);
    this.theirAside = new PutAsideFinder(common, other.tree);
    this.ours = new Side(mine.tree, base, mine.inodes, ourAside, other.inodes, Side.OUR_ASIDE);
    this.theirs =
        new Side(other.tree, base, other.inodes, theirAside, mine.inodes, Side.THEIR_ASIDE);
    this.contents = contents;
    this.settlement = settlement;
    this.mark = mark;
    this.outcome = new Outcome(ours, budget);
  }

  Plan plan(Runnable onFile) {
    List<Ino> added =
        theirs.changed().stream()
            .filter(
                ino ->
                    theirs.inode(ino) != null && base.inode(ino) == null && ours.inode(ino) == null)
            .toList();
    theirs.topDown(added).forEach(this::joinIfBothAdded);
    ThreeWay comparer = new ThreeWay(contents, false);
    Repositories repositories = new Repositories(base, ours, theirs, comparer);
    List<Repositories.Contested> contested = repositories.contested();
    Set<Ino> decided =
        new WholeFolders(base, ours, theirs, outcome, settlement, contested)
            .settle(mark, this::conflict);
    boolean hasDatabases =
        new Databases(base, ours, theirs, comparer, outcome, settlement)
            .settle(decided, mark, this::conflict);
    for (Ino ino : theirs.changed()) {
      onFile.run();
      if (!decided.contains(ino)) {
        merge(ino);
      }
    }
    new TreeConflicts(ours, theirs, outcome, settlement, mark, this::conflict).run();
    return new Plan(
        ours,
        theirs,
        outcome,
        conflicts.stream().sorted(Comparator.comparing(Conflict::path)).toList(),
        comparer,
        !repositories.theyChangedAny() && !theirAside.sawWholeTrees() && !hasDatabases,
        settlement == Settlement.THEIRS && !contested.isEmpty());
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
      theirs.identify(twin, theirs.actual(ino));
    }
  }

  private void conflict(Conflict.Kind kind, Ino ino) {
    ours.path(ino)
        .or(() -> theirs.path(ino))
        .or(() -> base.path(ino))
        .filter(path -> conflicts.add(new Conflict(kind, path)))
        .ifPresent(path -> budget.add(Plan.bytesOf(path)));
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
        outcome.set(ino, Outcome.Planned.on(theirs, ino));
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
        outcome.set(ino, Outcome.Planned.on(theirs, ino));
      }
    }
  }

  private void mergeBoth(Ino ino, @Nullable Inode was, Inode mine, Inode other, ThreeWay merger) {
    boolean weEdited =
        was != null && !merger.hasSameContent(was, mine) && isBackup(theirs, theirAside, ino);
    boolean theyEdited =
        was != null && !merger.hasSameContent(was, other) && isBackup(ours, ourAside, ino);
    if (weEdited != theyEdited) {
      conflict(Conflict.Kind.BOTH_CHANGED, ino);
      boolean asTheirs =
          settlement == Settlement.THEIRS || (settlement == Settlement.KEEP_BOTH && theyEdited);
      outcome.set(ino, Outcome.Planned.on(asTheirs ? theirs : ours, ino));
      Inode lost = asTheirs ? mine : other;
      if (settlement == Settlement.KEEP_BOTH && !merger.hasSameContent(requireNonNull(was), lost)) {
        keepCopy(lost, (asTheirs ? theirs : ours).links(ino));
      }
      return;
    }
    Inode merged = merger.merge(was, mine, other);
    Set<Link> links = mergeLinks(ino, mine.isDirectory());
    if (merger.clashed()) {
      conflict(was == null ? Conflict.Kind.SAME_NAME : Conflict.Kind.BOTH_CHANGED, ino);
      if (settlement == Settlement.KEEP_BOTH && !mine.isDirectory() && !links.isEmpty()) {
        keepCopy(other, links);
        merged = mine;
      }
    }
    outcome.set(
        ino, new Outcome.Planned(links.isEmpty() && !ino.equals(Ino.ROOT) ? null : merged, links));
  }

  /** Puts the other side's state beside a file: at a name outside the trash, if it has one. */
  private void keepCopy(Inode inode, Set<Link> links) {
    Link link = Collections.min(links, Comparator.comparing(this::isInTrash));
    outcome.addCopy(inode, new Link(link.directory(), link.name().marked(mark)));
  }

  private boolean isInTrash(Link link) {
    return theirs
        .path(link.directory())
        .or(() -> ours.path(link.directory()))
        .filter(Locator::isInTrash)
        .isPresent();
  }

  /** A file with several names stays the same file when a side puts one of them aside. */
  private boolean isBackup(Side side, PutAsideFinder aside, Ino ino) {
    Set<Link> before = base.links(ino);
    if (before.size() < 2 || !side.actual(ino).equals(ino)) {
      return false;
    }
    List<Link> after = side.tree().links(ino);
    if (after.size() < before.size() && aside.isPutAway(ino, after)) {
      return true;
    }
    return before.stream()
        .filter(was -> !after.contains(was))
        .anyMatch(
            was ->
                isReplaced(side, was)
                    || after.stream()
                        .anyMatch(
                            is ->
                                !before.contains(is)
                                    && (aside.isBackup(ino, was, is)
                                        || aside.crossesTrash(ino, was, is))));
  }

  /** Whether a new file has taken the name, as in an editor's save. */
  private boolean isReplaced(Side side, Link link) {
    Ino heir = side.occupant(link);
    return heir != null && base.inode(heir) == null;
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
