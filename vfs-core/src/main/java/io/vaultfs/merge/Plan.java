package io.vaultfs.merge;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Difference;
import io.vaultfs.restore.Rewrite;
import io.vaultfs.restore.Room;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import io.vaultfs.tree.TreeTables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A merge that has been worked out against one state of the target.
 *
 * @param isByFile whether each file's content matters to its own fate only
 * @param replacesRepository whether it takes away commits of ours, which have no versions
 */
record Plan(
    Side ours,
    Side theirs,
    Outcome outcome,
    List<Conflict> conflicts,
    ThreeWay comparer,
    boolean isByFile,
    boolean replacesRepository) {
  static final String WAY_OUT = "merge smaller branches";

  /** What a path takes in an event or in the answer, in memory and as text. */
  static long bytesOf(VaultPath path) {
    return 2 * path.names().stream().mapToLong(name -> 8 + name.length()).sum();
  }

  /** Whether it holds although the target has changed these inodes, since no name is affected. */
  boolean survives(Set<Ino> later, Tree target) {
    for (Ino ino : later) {
      Inode inode = target.find(ino);
      Ino shared = ours.shared(ino);
      if (!isByFile
          || inode == null
          || inode.isDirectory()
          || outcome.fates().containsKey(shared)
          || theirs.hasTouched(shared)) {
        return false;
      }
    }
    return true;
  }

  /** What it does to the target, by path. */
  List<Difference> changes() {
    Room room = new Room(WAY_OUT);
    List<Difference> changes = new ArrayList<>();
    outcome
        .fates()
        .forEach(
            (ino, fate) -> {
              int before = changes.size();
              describe(ino, fate, changes);
              changes
                  .subList(before, changes.size())
                  .forEach(each -> room.add(bytesOf(each.path())));
            });
    changes.sort(Comparator.comparing(Difference::path));
    return changes;
  }

  /** Refuses a merge that one commit could not hold. */
  Room measure(List<Difference> changes) {
    Room room = new Room(WAY_OUT);
    changes.forEach(each -> room.add(bytesOf(each.path())));
    outcome
        .fates()
        .forEach(
            (ino, fate) -> {
              Inode now = ours.inode(ino);
              Set<Link> links = new HashSet<>(ours.links(ino));
              if (!Objects.equals(now, fate.inode()) || !links.equals(fate.links())) {
                links.addAll(fate.links());
                room.add(
                    Room.costOf(now, fate.inode()) + links.stream().mapToLong(Room::costOf).sum());
              }
            });
    return room;
  }

  private void describe(Ino ino, Outcome.Fate fate, List<Difference> changes) {
    Inode now = ours.inode(ino);
    Inode then = fate.inode();
    Set<Link> links = ours.links(ino);
    List<VaultPath> lost =
        links.stream()
            .filter(link -> !fate.links().contains(link))
            .map(link -> ours.path(link.directory()).orElseThrow().resolve(link.name()))
            .toList();
    List<VaultPath> gained =
        fate.links().stream().filter(link -> !links.contains(link)).map(outcome::path).toList();
    if (lost.size() == 1 && gained.size() == 1) {
      changes.add(
          new Difference(
              Difference.Kind.MOVED, gained.get(0), requireNonNull(then).type(), lost.get(0)));
    } else {
      lost.forEach(
          path ->
              changes.add(
                  new Difference(Difference.Kind.REMOVED, path, requireNonNull(now).type(), null)));
      gained.forEach(
          path ->
              changes.add(
                  new Difference(Difference.Kind.ADDED, path, requireNonNull(then).type(), null)));
    }
    if (now != null && then != null && comparer.differs(now, then)) {
      VaultPath path = fate.links().stream().findFirst().map(outcome::path).orElse(VaultPath.ROOT);
      changes.add(
          new Difference(
              comparer.hasSameContent(now, then)
                  ? Difference.Kind.ATTRIBUTES
                  : Difference.Kind.MODIFIED,
              path,
              then.type(),
              null));
    }
  }

  /** A file that is new to the target keeps its number, by which the next merge knows it. */
  List<Rewrite.Step> steps(TreeEditor tree) {
    Map<Ino, Ino> numbers = new HashMap<>();
    outcome
        .fates()
        .forEach(
            (ino, fate) -> {
              if (ours.inode(ino) == null && fate.inode() != null) {
                boolean isFree = ino.value() > 0 && tree.find(theirs.actual(ino)) == null;
                numbers.put(
                    ino,
                    isFree
                        ? theirs.actual(ino)
                        : new Ino(TreeTables.LAST_INO.add(tree.transaction(), 1)));
              }
            });
    UnaryOperator<Ino> inTarget = ino -> numbers.getOrDefault(ino, ours.actual(ino));
    List<Rewrite.Step> steps = new ArrayList<>();
    outcome
        .fates()
        .forEach(
            (ino, fate) -> {
              Inode now = ours.inode(ino);
              if (!Objects.equals(now, fate.inode()) || !ours.links(ino).equals(fate.links())) {
                Ino number = inTarget.apply(ino);
                List<Link> wanted =
                    fate.links().stream()
                        .map(link -> new Link(inTarget.apply(link.directory()), link.name()))
                        .toList();
                steps.add(
                    new Rewrite.Step(
                        number,
                        now,
                        fate.inode(),
                        now == null ? List.of() : tree.links(number),
                        wanted));
              }
            });
    return steps;
  }
}
